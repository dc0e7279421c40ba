#include "eonsim/physics/fibre.h"

#include <algorithm>
#include <numbers>

#include "eonsim/support/error.h"

namespace eonsim {
namespace {

using std::numbers::pi;
constexpr double kPlanck = 6.62607015e-34;
constexpr double kLight = 299'792'458;
constexpr double kKerrIndex = 2.6e-20;
constexpr double kCoreRadius = 4.2e-6;

double squared(double x) { return x * x; }

std::optional<double> scaled(std::optional<double> value, double unit) {
  return value ? std::optional(*value * unit) : std::nullopt;
}

}  // namespace

Fibre::Fibre(const CommonSettings& settings)
    : loss_db_km_(settings.loss),
      extra_loss_db_(settings.extra_loss),
      noise_figure_(from_db(settings.noise_figure)),
      wavelength_(settings.reference_nm * 1e-9),
      reference_hz_(kLight / wavelength_),
      dispersion_(settings.dispersion * 1e-6),
      raman_(scaled(settings.bands == "C+L" ? settings.raman.value_or(0.028) : settings.raman, 1e-15)),
      raman_centre_(scaled(settings.raman_centre, 1e12)),
      slope_(scaled(raman_ ? settings.slope.value_or(0.067) : settings.slope, 1e3)),
      area_(settings.gamma ? 2 * pi * kKerrIndex / wavelength_ / (*settings.gamma * 1e-3) : settings.area * 1e-12) {
  if (settings.gamma && settings.area != CommonSettings().area)
    refuse("--gamma: give either it or --area, from which it follows");
  if (raman_centre_ && !raman_) refuse("--raman-centre: it needs --raman, or --bands C+L");
}

std::vector<std::string> Fibre::check(std::span<const Tone> lit, std::span<const Span> spans) const {
  constexpr double kLeastDispersion = 1.275e-27;  // β₂ at 1 ps/nm/km
  const auto [lowest, highest] = std::ranges::minmax(lit, {}, &Tone::hz);
  for (const double hz : {lowest.hz, highest.hz}) {
    if (dispersion(hz) * (dispersion(lowest.hz) > 0 ? 1 : -1) < kLeastDispersion)
      refuse("--dispersion: it falls below 1 ps/nm/km in the band up to ", hz / 1e12,
             " THz, and the formulas need more");
    if (!(nonlinearity(hz) > 0)) refuse("--area: the fibre guides no light at ", hz / 1e12, " THz");
  }
  std::vector<std::string> notices;
  if (!scatters() && highest.hz - lowest.hz > 6e12)
    notices.emplace_back("the channels span over 6 THz, where Raman scattering matters; --raman 0.028 includes it");
  if (!scatters()) return notices;
  if (highest.hz - lowest.hz > 15e12)
    notices.emplace_back(
        "the channels span over 15 THz, where Raman gain is no longer linear in their distance, as the formulas "
        "assume");
  if (std::ranges::any_of(spans, [&](const Span& span) { return span.km > 0 && loss(span) * span.km * 1000 < 2.3; }))
    notices.emplace_back(
        "with Raman scattering, the formulas overstate the interference of spans that lose under 10 dB, as some here "
        "do");
  return notices;
}

double Fibre::loss(const Span& span) const {
  return span.loss_db_km.value_or(loss_db_km_) * std::numbers::ln10 / 10'000;
}

double Fibre::effective_metres(const Span& span) const {
  return -std::expm1(-loss(span) * span.km * 1000) / loss(span);
}

double Fibre::weight(const Span& span) const {
  return scatters() ? (span.km > 0 ? 1 : 0) : squared(effective_metres(span));
}

double Fibre::dispersion(double hz) const {
  const double wavelength = slope_ ? kLight / hz : wavelength_;
  return -squared(wavelength) * (dispersion_ + slope_.value_or(0) * (wavelength - wavelength_)) / (2 * pi * kLight);
}

double Fibre::nonlinearity(double hz) const {
  return 2 * pi * kKerrIndex * hz / kLight * (1 / area_ + std::log(hz / reference_hz_) / (pi * squared(kCoreRadius)));
}

Tilt Fibre::tilt(std::span<const Tone> lit) const {
  Tilt tilt;
  for (const Tone& tone : lit) tilt.watts += tone.watts;
  for (const Tone& tone : lit) tilt.centre_hz += tone.hz * tone.watts / tilt.watts;
  return {tilt.watts, raman_centre_.value_or(tilt.centre_hz)};
}

double Fibre::strength(double hz, double loss) const {
  return squared(nonlinearity(hz)) * 32 / 27 * loss / (4 * pi * std::abs(dispersion(hz)));
}

double Fibre::spread(double baud, double offset_hz, double loss) const {
  return std::asinh(pi * pi * std::abs(dispersion(reference_hz_)) * baud / loss * offset_hz);
}

double Fibre::interference(const Tone& victim, const Tone& other, double loss, const Tilt& tilt) const {
  if (scatters()) return scattered_interference(victim, other, loss, tilt);
  const double beta = std::abs(dispersion(victim.hz) + dispersion(other.hz)) / 2;
  const double x = pi * pi * beta * victim.baud / loss;
  const double apart = other.hz - victim.hz;
  const double psi =
      loss / (4 * pi * beta) * (std::asinh(x * (apart + other.baud / 2)) - std::asinh(x * (apart - other.baud / 2)));
  return squared(nonlinearity(victim.hz)) * (apart == 0 ? 16.0 : 32.0) / 27 * psi * squared(other.watts / other.baud);
}

double Fibre::scattered_interference(const Tone& victim, const Tone& other, double loss, const Tilt& tilt) const {
  const double beta2 = -dispersion_ * squared(wavelength_) / (2 * pi * kLight);
  const double beta3 =
      squared(wavelength_ / (2 * pi * kLight)) * wavelength_ * (wavelength_ * *slope_ + 2 * dispersion_);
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

void Fibre::add_amplifier(const Span& span, std::span<const Tone> lit, std::span<const Tone> victims,
                          std::span<Noise> noise) const {
  const double gain = std::exp(loss(span) * span.km * 1000) * from_db(span.extra_loss_db + extra_loss_db_);
  // The amplifier also undoes the tilt, which moves power from high frequencies to low ones.
  const Tilt all = scatters() ? tilt(lit) : Tilt();
  const double y = all.watts * raman_.value_or(0) * effective_metres(span);
  double mean = y == 0 ? 1 : 0;
  for (const Tone& tone : lit.first(y == 0 ? 0 : lit.size()))
    mean += tone.watts / all.watts * std::exp(y * (all.centre_hz - tone.hz));
  for (std::size_t k = 0; k < victims.size(); ++k) {
    const auto [hz, baud, watts] = victims[k];
    noise[k].amplifiers +=
        noise_figure_ * kPlanck * hz * baud / watts * gain * mean * std::exp(y * (hz - all.centre_hz));
  }
}

std::vector<Noise> Comb::noise(std::span<const Span> spans) {
  std::vector<Noise> noise(victims_.size());
  const Tilt tilt = fibre_->tilt(lit_);
  for (const Span& span : spans) {
    const auto [entry, is_new] = interference_of_loss_.try_emplace(fibre_->loss(span), victims_.size());
    auto& [loss, sums] = *entry;
    for (std::size_t k = 0; k < victims_.size(); ++k) {
      for (const Tone& other : std::span(lit_).first(is_new ? lit_.size() : 0))
        sums[k] += fibre_->interference(victims_[k], other, loss, tilt);
      noise[k].interference += fibre_->weight(span) * sums[k];
    }
    fibre_->add_amplifier(span, lit_, victims_, noise);
  }
  return noise;
}

}  // namespace eonsim
