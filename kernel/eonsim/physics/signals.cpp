// An arrival takes its interference from the slack of the light-paths that share a link, and its departure gives that
// back. In a flat fibre the amounts come from tables, and otherwise from the formula.
#include "eonsim/physics/signals.h"

#include <algorithm>
#include <set>

namespace eonsim {
namespace {

constexpr double kSpreadUnits = 0x1p20;
constexpr double kWeightUnits = 0x1p28;
constexpr double kNoiseUnits = kSpreadUnits * kWeightUnits;
constexpr int kMostNeighbours = 6;

// No signal bears a noise of 16, and sums of such stay far from overflow.
std::int64_t whole(double noise, double units) { return std::llround(std::min(noise, 16.0) * units); }

}  // namespace

SignalTables::SignalTables(std::shared_ptr<const LineSystem> shared) : line_system(std::move(shared)) {
  const Fibre& fibre = line_system->fibre;
  const std::vector<SiCarrier> lit = line_system->full_load();
  tilt = fibre.tilt(lit);
  std::vector<SiCarrier> slices(line_system->layout.core_stride());
  for (int slice = 0; slice < std::ssize(slices); ++slice) slices[slice] = line_system->carrier(slice, 1);
  std::set<double> losses;
  bool losses_vary = false;
  for (int link = 0; link < std::ssize(line_system->spans); ++link) {
    const std::vector<Span>& spans = line_system->spans[link];
    const int places = has_loss_by_frequency(spans) ? 2 * line_system->layout.core_stride() : 1;
    losses_vary |= places > 1;
    std::vector<std::vector<Stretch>>& own = stretches.emplace_back();
    for (int half = 0; half < places; ++half)
      own.push_back(merged(fibre.stretches(spans, line_system->carrier(half / 2, half % 2).hz)));
    for (const Stretch& stretch : own[0]) losses.insert(stretch.loss);

    std::vector<Noise> noise(slices.size());
    fibre.add_amplifiers(spans, lit, slices, noise);
    for (const Noise& one : noise) amplifiers.push_back(one.amplifiers);
    for (int count = 0; count <= kMostNeighbours; ++count) crosstalk.push_back(line_system->crosstalk(link, count));
  }
  tabled = fibre.is_flat() && !losses_vary && losses.size() == 1;
  scale.assign(2 * slices.size() + 1, 1);
  if (!tabled) return;
  loss = *losses.begin();
  const double strength = fibre.strength(slices[0].hz, loss);
  for (std::size_t half = 0; half < scale.size(); ++half)
    scale[half] = fibre.strength(slices[0].hz + (static_cast<double>(half) - 1) * kSliceHz / 2, loss) / strength;
  for (const auto& lists : stretches) {
    const double weight = lists[0].empty() ? 0 : lists[0][0].weight;
    weights.push_back(whole(weight * strength * std::pow(line_system->slice_watts / kSliceHz, 2), kWeightUnits));
  }
}

Signals::Signals(std::shared_ptr<const SignalTables> tables)
    : tables_(std::move(tables)),
      cores_(tables_->line_system->layout.cores),
      stride_(tables_->line_system->layout.core_stride()),
      lit_(tables_->stretches.size() * cores_),
      beside_(tables_->line_system->neighbours[0].empty() ? 0 : lit_.size() * stride_),
      row_of_width_(stride_) {}

Signals::Lit Signals::lit_of(const LitChannel& light) {
  const int first = light.first % stride_;
  int& row = row_of_width_[light.width];
  if (row == 0 && tables_->tabled) {
    row = static_cast<int>(spreads_.size()) + 2 * stride_;
    for (int half = -2 * stride_; half <= 2 * stride_; ++half)
      spreads_.push_back(static_cast<std::int32_t>(
          whole(tables_->line_system->fibre.spread(light.width * kSliceHz, half * kSliceHz / 2, tables_->loss) / 2,
                2 * kSpreadUnits)));
  }
  return {0, row - 2 * first - light.width, first, first + light.width};
}

int Signals::owner_of(const LitChannel& light) const {
  return std::ranges::find(lit_[fibre_of(light.links[0], core_of(light))], light.first % stride_, &Lit::first)->owner;
}

double Signals::units_of(const Lit& lit) const { return kNoiseUnits / tables_->scale[lit.first + lit.past]; }

std::int64_t Signals::interference(LinkId link, const Lit& victim, const Lit& other) const {
  const LineSystem& line_system = *tables_->line_system;
  const double sum =
      line_system.fibre.interference(line_system.carrier(victim.first, victim.past - victim.first),
                                     line_system.carrier(other.first, other.past - other.first),
                                     tables_->stretches_at(link, other.first + other.past), tables_->tilt);
  return whole(sum, kNoiseUnits);
}

// In its worst slice.
int Signals::lit_neighbours(LinkId link, int core, const Lit& lit) const {
  return std::ranges::max(std::span(beside_).subspan(fibre_of(link, core) * stride_ + lit.first, lit.past - lit.first));
}

double Signals::noise(const LitChannel& light) {
  const Lit own = lit_of(light);
  const int core = core_of(light);
  double noise = 0;
  for (const LinkId link : light.links) {
    const double* amplifiers = &tables_->amplifiers[std::size_t{link} * stride_];
    noise += (amplifiers[(own.first + own.past - 1) / 2] + amplifiers[(own.first + own.past) / 2]) / 2;
    if (!beside_.empty()) noise += tables_->crosstalk[link * (kMostNeighbours + 1) + lit_neighbours(link, core, own)];
    std::int64_t sum = 0;
    if (tables_->tabled) {
      const auto spread = [&](int slice) { return spreads_[own.origin + 2 * slice]; };
      sum = spread(own.past);  // half of its own difference
      for (const Lit& other : lit_[fibre_of(link, core)]) sum += spread(other.past) - spread(other.first);
      sum *= tables_->weights[link];
    } else {
      sum = interference(link, own, own);
      for (const Lit& other : lit_[fibre_of(link, core)]) sum += interference(link, own, other);
    }
    noise += static_cast<double>(sum) / units_of(own);
  }
  return noise;
}

std::int64_t Signals::disturb(const LitChannel& light, const Lit& own, int sign) {
  std::int64_t signs = 0;
  std::int64_t* slack = slack_.data();
  for (const LinkId link : light.links) {
    const std::vector<Lit>& others = lit_[fibre_of(link, core_of(light))];
    if (tables_->tabled) {
      const std::int64_t weight = sign * tables_->weights[link];
      const std::int32_t* low = spreads_.data() + std::ptrdiff_t{2} * own.first;
      const std::int32_t* high = spreads_.data() + std::ptrdiff_t{2} * own.past;
      for (const Lit& other : others) signs |= slack[other.owner] -= weight * (high[other.origin] - low[other.origin]);
    } else {
      for (const Lit& other : others) signs |= slack[other.owner] -= sign * interference(link, other, own);
    }
    if (!beside_.empty()) signs |= disturb_neighbours(link, core_of(light), own, sign);
  }
  return signs;
}

std::int64_t Signals::disturb_neighbours(LinkId link, int core, const Lit& own, int sign) {
  std::int64_t signs = 0;
  for (const int beside : tables_->line_system->neighbours[core]) {
    const auto settle = [&](int way) {
      for (const Lit& other : lit_[fibre_of(link, beside)]) {
        if (other.past <= own.first || other.first >= own.past) continue;
        signs |= slack_[other.owner] +=
            way * whole(tables_->crosstalk[link * (kMostNeighbours + 1) + lit_neighbours(link, beside, other)],
                        units_of(other));
      }
    };
    settle(+1);
    for (int slice = own.first; slice < own.past; ++slice) beside_[fibre_of(link, beside) * stride_ + slice] += sign;
    settle(-1);
  }
  return signs;
}

bool Signals::is_harmless(const LitChannel& light) {
  const Lit own = lit_of(light);
  const bool harmless = disturb(light, own, +1) >= 0;
  disturb(light, own, -1);
  return harmless;
}

bool Signals::are_harmless(const LitChannel& one, const LitChannel& other) {
  const Lit first = lit_of(one);
  const bool is_first_harmless = disturb(one, first, +1) >= 0;
  const bool harmless = is_first_harmless && is_harmless(other);
  disturb(one, first, -1);
  return harmless;
}

bool Signals::all_meet_their_limits() const {
  return std::ranges::all_of(slack_, [](std::int64_t slack) { return slack >= 0; });
}

void Signals::add(const LitChannel& light, double noise, double bearable) {
  Lit own = lit_of(light);
  disturb(light, own, +1);
  if (unused_.empty()) {
    unused_.push_back(static_cast<int>(slack_.size()));
    slack_.emplace_back();
    bearable_.emplace_back();
  }
  own.owner = unused_.back();
  unused_.pop_back();
  slack_[own.owner] = whole(bearable - noise, units_of(own));
  bearable_[own.owner] = bearable;
  for (const LinkId link : light.links) lit_[fibre_of(link, core_of(light))].push_back(own);
}

void Signals::remove(const LitChannel& light) {
  const Lit own = lit_of(light);
  unused_.push_back(owner_of(light));
  for (const LinkId link : light.links) {
    std::vector<Lit>& all = lit_[fibre_of(link, core_of(light))];
    *std::ranges::find(all, own.first, &Lit::first) = all.back();
    all.pop_back();
  }
  disturb(light, own, -1);
}

double Signals::noise_of(const LitChannel& light) const {
  const int first = light.first % stride_;
  const int owner = owner_of(light);
  return bearable_[owner] - static_cast<double>(slack_[owner]) / units_of({0, 0, first, first + light.width});
}

}  // namespace eonsim
