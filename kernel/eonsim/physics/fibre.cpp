// Interference follows the closed form of the Gaussian-noise model, or that of Semrau et al. if there is Raman
// scattering. Short names such as beta, phi and psi are the formulas' own symbols.
#include "eonsim/physics/fibre.h"

#include <algorithm>
#include <cassert>
#include <numbers>

#include "eonsim/physics/spans.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

using std::numbers::pi;
constexpr double kPlanck = 6.62607015e-34;     // J·s
constexpr double kSpeedOfLight = 299'792'458;  // m/s
constexpr double kKerrIndex = 2.6e-20;         // n₂ of silica, in m²/W
constexpr double kCoreRadius = 4.2e-6;         // m

double squared(double x) { return x * x; }

std::optional<double> scaled(std::optional<double> value, double unit) {
  return value ? std::optional(*value * unit) : std::nullopt;
}

// Raman scattering is as much weaker in a stretch as the power that enters it.
Tilt tilt_in(const Stretch& stretch, const Tilt& at_launch) {
  return {.watts = at_launch.watts * stretch.raman_share, .centre_hz = at_launch.centre_hz};
}

bool knows_loss_between(const Span& span, double lowest_hz, double highest_hz) {
  const std::vector<LossAtFrequency>& points = span.loss_by_frequency;
  return points.empty() || (points.front().thz <= lowest_hz / 1e12 && highest_hz / 1e12 <= points.back().thz);
}

}  // namespace

std::vector<Stretch> merged(std::span<const Stretch> stretches) {
  std::map<std::pair<double, double>, double> weights;
  for (const Stretch& stretch : stretches) weights[{stretch.loss, stretch.raman_share}] += stretch.weight;
  std::vector<Stretch> distinct;
  distinct.reserve(weights.size());
  for (const auto& [key, weight] : weights)
    distinct.push_back({.loss = key.first, .raman_share = key.second, .weight = weight});
  return distinct;
}

Fibre::Fibre(const OpticsSpec& optics)
    : loss_db_km_(optics.loss),
      extra_loss_db_(optics.extra_loss),
      noise_figure_(from_db(optics.noise_figure)),
      wavelength_(optics.reference_nm * 1e-9),
      reference_hz_(kSpeedOfLight / wavelength_),
      dispersion_(optics.dispersion * 1e-6),
      raman_(scaled(optics.raman, 1e-15)),
      raman_centre_(scaled(optics.raman_centre, 1e12)),
      slope_(scaled(optics.slope, 1e3)),
      area_(optics.gamma ? 2 * pi * kKerrIndex / wavelength_ / (*optics.gamma * 1e-3) : optics.area * 1e-12) {
  assert(raman_ || !raman_centre_);
}

std::vector<std::string> Fibre::check(std::span<const SiCarrier> lit, std::span<const Span> spans) const {
  const auto [lowest, highest] = std::ranges::minmax(lit, {}, &SiCarrier::hz);
  const double lowest_hz = lowest.hz;
  const double highest_hz = highest.hz;
  check_range(spans, lowest_hz, highest_hz);
  std::vector<std::string> notices = raman_notices(spans, lowest_hz, highest_hz);
  if (!std::ranges::all_of(spans, [&](const Span& span) { return knows_loss_between(span, lowest_hz, highest_hz); }))
    notices.emplace(
        notices.begin(),
        "some channels lie beyond the frequencies at which a fibre's loss is given, and take the loss at the nearest");
  return notices;
}

void Fibre::check_range(std::span<const Span> spans, double lowest_hz, double highest_hz) const {
  constexpr double kLeastDispersion = 1.275e-27;  // β₂ at 1 ps/nm/km
  // Taking the sign at one edge of the band also catches a dispersion that passes through zero inside it.
  const int sign = dispersion(lowest_hz) > 0 ? 1 : -1;
  for (const double hz : {lowest_hz, highest_hz}) {
    if (dispersion(hz) * sign < kLeastDispersion)
      refuse_flag("dispersion", "it falls below 1 ps/nm/km in the band up to ", hz / 1e12,
                  " THz, and the formulas need more");
    if (!(nonlinearity(hz) > 0)) refuse_flag("area", "the fibre guides no light at ", hz / 1e12, " THz");
    check_attenuation(spans, hz);
  }
}

std::vector<std::string> Fibre::raman_notices(std::span<const Span> spans, double lowest_hz, double highest_hz) const {
  constexpr double kWidestWithoutRamanHz = 6e12;
  constexpr double kWidestLinearGainHz = 15e12;
  constexpr double kLeastSpanLoss = 2.3;  // 10 dB, as the natural logarithm of the ratio
  std::vector<std::string> notices;
  if (!has_raman()) {
    if (highest_hz - lowest_hz > kWidestWithoutRamanHz)
      notices.emplace_back("the channels span over 6 THz, where Raman scattering matters; --raman 0.028 includes it");
    return notices;
  }
  if (highest_hz - lowest_hz > kWidestLinearGainHz)
    notices.emplace_back(
        "the channels span over 15 THz, where Raman gain is no longer linear in their distance, as the formulas "
        "assume");
  const auto is_short = [&](const Span& span) {
    return span.km > 0 && loss(at_frequency(span, (lowest_hz + highest_hz) / 2)) * span.km * 1000 < kLeastSpanLoss;
  };
  if (std::ranges::any_of(spans, is_short))
    notices.emplace_back(
        "with Raman scattering, the formulas overstate the interference of spans that lose under 10 dB, as some here "
        "do");
  return notices;
}

// Far beyond any real line, the amplifiers' noise would overflow.
void Fibre::check_attenuation(std::span<const Span> spans, double hz) const {
  constexpr double kMostDb = 1000;
  double db = 0;
  for (const Span& span : spans) {
    db += to_db(attenuation(span, hz));
    if (db > kMostDb)
      refuse_flag("loss", "with it, or with the spans' own losses, over ", kMostDb, " dB lie between two amplifiers");
    if (span.amplified) db = 0;
  }
}

double Fibre::attenuation(const Span& span, double hz, double further_db) const {
  const Span plain = at_frequency(span, hz);
  return std::exp(loss(plain) * plain.km * 1000) * from_db(plain.input_loss_db + plain.extra_loss_db + further_db);
}

double Fibre::loss(const Span& span) const {
  assert(span.loss_by_frequency.empty());
  return span.loss_db_km.value_or(loss_db_km_) * std::numbers::ln10 / 10'000;
}

double Fibre::effective_metres(const Span& span) const {
  return -std::expm1(-loss(span) * span.km * 1000) / loss(span);
}

double Fibre::weight(const Span& span) const {
  if (has_raman()) return span.km > 0 ? 1 : 0;
  return squared(effective_metres(span));
}

std::vector<Stretch> Fibre::stretches(std::span<const Span> spans, double hz) const {
  std::vector<Stretch> all;
  double arriving = 1;  // as a share of the launch power
  for (const Span& span : spans) {
    if (span.km > 0) {
      const Span plain = at_frequency(span, hz);
      const double entering = arriving / from_db(span.input_loss_db);
      all.push_back({.loss = loss(plain),
                     .raman_share = has_raman() ? entering : 1,
                     .weight = weight(plain) * squared(entering)});
    }
    arriving = span.amplified ? 1 : arriving / attenuation(span, hz);
  }
  return all;
}

double Fibre::dispersion(double hz) const {
  const double wavelength = slope_ ? kSpeedOfLight / hz : wavelength_;
  return -squared(wavelength) * (dispersion_ + slope_.value_or(0) * (wavelength - wavelength_)) /
         (2 * pi * kSpeedOfLight);
}

double Fibre::nonlinearity(double hz) const {
  return 2 * pi * kKerrIndex * hz / kSpeedOfLight *
         (1 / area_ + std::log(hz / reference_hz_) / (pi * squared(kCoreRadius)));
}

Tilt Fibre::tilt(std::span<const SiCarrier> lit) const {
  Tilt tilt;
  for (const SiCarrier& carrier : lit) tilt.watts += carrier.watts;
  for (const SiCarrier& carrier : lit) tilt.centre_hz += carrier.hz * carrier.watts / tilt.watts;
  return {.watts = tilt.watts, .centre_hz = raman_centre_.value_or(tilt.centre_hz)};
}

double Fibre::strength(double hz, double loss) const {
  return squared(nonlinearity(hz)) * 32 / 27 * loss / (4 * pi * std::abs(dispersion(hz)));
}

double Fibre::spread(double baud, double offset_hz, double loss) const {
  return std::asinh(pi * pi * std::abs(dispersion(reference_hz_)) * baud / loss * offset_hz);
}

double Fibre::interference(const SiCarrier& victim, const SiCarrier& other, double loss, const Tilt& tilt) const {
  if (has_raman()) return scattered_interference(victim, other, loss, tilt);
  const double beta = std::abs(dispersion(victim.hz) + dispersion(other.hz)) / 2;
  const double x = pi * pi * beta * victim.baud / loss;
  const double apart = other.hz - victim.hz;
  const double psi =
      loss / (4 * pi * beta) * (std::asinh(x * (apart + other.baud / 2)) - std::asinh(x * (apart - other.baud / 2)));
  return squared(nonlinearity(victim.hz)) * (apart == 0 ? 16.0 : 32.0) / 27 * psi * squared(other.watts / other.baud);
}

double Fibre::interference(const SiCarrier& victim, const SiCarrier& other, std::span<const Stretch> stretches,
                           const Tilt& tilt) const {
  double sum = 0;
  for (const Stretch& stretch : stretches)
    sum += stretch.weight * interference(victim, other, stretch.loss, tilt_in(stretch, tilt));
  return sum;
}

double Fibre::scattered_interference(const SiCarrier& victim, const SiCarrier& other, double loss,
                                     const Tilt& tilt) const {
  const double beta2 = -dispersion_ * squared(wavelength_) / (2 * pi * kSpeedOfLight);
  const double beta3 =
      squared(wavelength_ / (2 * pi * kSpeedOfLight)) * wavelength_ * (wavelength_ * *slope_ + 2 * dispersion_);
  const double beta = beta2 + pi * beta3 * (victim.hz + other.hz - 2 * reference_hz_);
  const double t = squared(2 - (other.hz - tilt.centre_hz) * tilt.watts * *raman_ / loss);
  const double drive = squared(2 * pi * kKerrIndex / wavelength_ / area_ * other.watts) / loss;
  if (other.hz == victim.hz) {
    const double phi = 1.5 * pi * pi * beta * squared(victim.baud);
    const double y = phi / (pi * loss);
    return 4 * pi * drive / (27 * phi) * ((t - 1) * std::asinh(y) + (4 - t) / 2 * std::asinh(y / 2));
  }
  const double phi = 2 * pi * pi * (other.hz - victim.hz) * beta;
  const double y = phi * victim.baud / loss;
  return 32 * drive / (81 * phi * other.baud) * ((t - 1) * std::atan(y) + (4 - t) / 2 * std::atan(y / 2));
}

void Fibre::add_amplifier(const Span& span, std::span<const SiCarrier> lit, std::span<const SiCarrier> victims,
                          std::span<Noise> noise, std::span<const Span> unamplified) const {
  const auto gain_at = [&](double hz) {
    double gain = attenuation(span, hz, extra_loss_db_);
    for (const Span& before : unamplified) gain *= attenuation(before, hz);
    return gain;
  };
  const bool gain_varies = !span.loss_by_frequency.empty() || has_loss_by_frequency(unamplified);
  const double flat_gain = gain_at(reference_hz_);

  // The amplifier also undoes the tilt, which moves power from high frequencies to low ones.
  const Tilt all = has_raman() ? tilt(lit) : Tilt();
  double y = 0;  // Raman scattering scales a channel's power by exp(y · (centre − hz)) / mean
  double mean = 1;
  if (has_raman()) y = all.watts * *raman_ * scattering_metres(unamplified, span, all.centre_hz);
  if (y != 0) {
    mean = 0;
    for (const SiCarrier& carrier : lit) mean += carrier.watts / all.watts * std::exp(y * (all.centre_hz - carrier.hz));
  }

  for (std::size_t k = 0; k < victims.size(); ++k) {
    const auto [hz, baud, watts] = victims[k];
    const double gain = gain_varies ? gain_at(hz) : flat_gain;
    noise[k].amplifiers +=
        noise_figure_ * kPlanck * hz * baud / watts * gain * mean * std::exp(y * (hz - all.centre_hz));
  }
}

double Fibre::scattering_metres(std::span<const Span> unamplified, const Span& last, double hz) const {
  const auto metres_of = [&](const Span& span) {
    return effective_metres(at_frequency(span, hz)) / from_db(span.input_loss_db);
  };
  double metres = 0;
  double arriving = 1;
  for (const Span& span : unamplified) {
    metres += arriving * metres_of(span);
    arriving /= attenuation(span, hz);
  }
  return metres + arriving * metres_of(last);
}

void Fibre::add_amplifiers(std::span<const Span> spans, std::span<const SiCarrier> lit,
                           std::span<const SiCarrier> victims, std::span<Noise> noise) const {
  assert(spans.empty() || spans.back().amplified);
  std::size_t first = 0;  // of the spans since the last amplifier
  for (std::size_t k = 0; k < spans.size(); ++k) {
    if (!spans[k].amplified) continue;
    add_amplifier(spans[k], lit, victims, noise, spans.subspan(first, k - first));
    first = k + 1;
  }
}

const std::vector<double>& Comb::unit_interference(const Stretch& stretch, const Tilt& tilt) {
  const auto [entry, is_new] = unit_interference_.try_emplace({stretch.loss, stretch.raman_share}, victims_.size());
  std::vector<double>& sums = entry->second;
  if (!is_new) return sums;
  for (std::size_t k = 0; k < victims_.size(); ++k) {
    for (const SiCarrier& other : lit_)
      sums[k] += fibre_->interference(victims_[k], other, stretch.loss, tilt_in(stretch, tilt));
  }
  return sums;
}

std::vector<Noise> Comb::noise(std::span<const Span> spans) {
  std::vector<Noise> noise(victims_.size());
  fibre_->add_amplifiers(spans, lit_, victims_, noise);
  const Tilt tilt = fibre_->tilt(lit_);
  if (has_loss_by_frequency(spans)) {
    for (const SiCarrier& other : lit_) {
      const std::vector<Stretch> stretches = merged(fibre_->stretches(spans, other.hz));
      for (std::size_t k = 0; k < victims_.size(); ++k)
        noise[k].interference += fibre_->interference(victims_[k], other, stretches, tilt);
    }
    return noise;
  }
  // All channels find the same stretches, so spans of one loss can share their sums over the channels.
  for (const Stretch& stretch : fibre_->stretches(spans, tilt.centre_hz)) {
    const std::vector<double>& sums = unit_interference(stretch, tilt);
    for (std::size_t k = 0; k < victims_.size(); ++k) noise[k].interference += stretch.weight * sums[k];
  }
  return noise;
}

}  // namespace eonsim
