// Measures a new channel against all that are lit, and keeps the accounts of the frail light-paths.
#include "eonsim/physics/signals.h"

#include <algorithm>
#include <bit>
#include <cassert>

namespace eonsim {
namespace {

// The bound is a sum of doubles, so it is given room for their rounding.
bool is_immune(double most_from_others, std::int64_t allowance) {
  constexpr double kRounding = 1e-9;
  return most_from_others * (1 + kRounding) <= static_cast<double>(allowance);
}

}  // namespace

Signals::Signals(std::shared_ptr<const SignalTables> tables, int guard)
    : tables_(std::move(tables)),
      interference_(tables_, guard),
      guard_(guard),
      cores_per_link_(line_system().layout.cores),
      stride_(line_system().layout.core_stride()),
      cores_(tables_->links.size() * cores_per_link_),
      position_of_slice_(cores_.size() * stride_),
      frail_of_link_(tables_->links.size()) {
  if (line_system().neighbours[0].empty()) return;
  assert(cores_per_link_ <= 32);
  lit_cores_.resize(tables_->links.size() * stride_);
  for (const std::vector<int>& neighbours : line_system().neighbours) {
    std::uint32_t& adjacent = adjacent_of_core_.emplace_back();
    for (const int core : neighbours) adjacent |= 1U << core;
  }
}

Signals::Place Signals::place_of(const LitChannel& light) const {
  return {.core = light.first / stride_, .slices = slices_at(light.first % stride_, light.width)};
}

int Signals::owner_of(LinkId link, const Place& place) const {
  const Core& core = cores_[core_number(link, place.core)];
  const int position = position_of_slice_[slice_number(link, place.core, place.slices.first)];
  assert(core.sources[position].slices.first == place.slices.first);
  return core.owners[position];
}

int Signals::new_owner() {
  if (unused_owners_.empty()) {
    lightpaths_.emplace_back();
    return static_cast<int>(lightpaths_.size()) - 1;
  }
  const int owner = unused_owners_.back();
  unused_owners_.pop_back();
  return owner;
}

bool Signals::keeps_guard(const Core& core, LitSlices slices) const {
  return std::ranges::all_of(core.sources, [&](const Source& other) {
    return other.slices.past + guard_ <= slices.first || slices.past + guard_ <= other.slices.first;
  });
}

// It is that of the slice with the most lit neighbours.
double Signals::crosstalk(LinkId link, const Place& place) const {
  const std::uint32_t* lit = &lit_cores_[std::size_t{link} * stride_];
  int most = 0;
  for (int slice = place.slices.first; slice < place.slices.past; ++slice)
    most = std::max(most, std::popcount(lit[slice] & adjacent_of_core_[place.core]));
  return tables_->crosstalk[link * (SignalTables::kMostNeighbours + 1) + most];
}

void Signals::toggle_lit_cores(LinkId link, const Place& place) {
  std::uint32_t* lit = &lit_cores_[std::size_t{link} * stride_];
  for (int slice = place.slices.first; slice < place.slices.past; ++slice) lit[slice] ^= 1U << place.core;
}

[[gnu::flatten]] Signals::Measurement Signals::measure(const LitChannel& light) {
  const Place place = place_of(light);
  const int centre = place.slices.first + place.slices.past;  // in half slices
  const double units = tables_->units_of(place.slices);
  Measurement measured;
  for (const LinkId link : light.links) {
    const double* amplifiers = &tables_->amplifiers[std::size_t{link} * stride_];
    measured.noise += (amplifiers[(centre - 1) / 2] + amplifiers[centre / 2]) / 2;
    if (has_crosstalk()) {
      const double from_other_cores = crosstalk(link, place);
      measured.noise += from_other_cores;
      measured.from_others += in_units(from_other_cores, units);
    }
    const Victim victim = interference_.victim(link, place.slices);
    const std::int64_t from_core = interference_.from_all(link, victim, cores_[core_number(link, place.core)].sources);
    measured.noise += static_cast<double>(interference_.from_itself(link, victim) + from_core) / units;
    measured.from_others += from_core;
  }
  return measured;
}

double Signals::most_from_others(LinkId link, int core, Victim victim) const {
  const double from_core = interference_.most_from_all(link, victim);
  if (!has_crosstalk()) return from_core;
  const std::size_t neighbours = line_system().neighbours[core].size();
  const double from_other_cores = tables_->crosstalk[link * (SignalTables::kMostNeighbours + 1) + neighbours];
  return from_core + from_other_cores * tables_->units_of(victim.slices) + 1;  // 1 for its rounding
}

std::vector<Signals::Exposure> Signals::exposures() const {
  std::vector<Exposure> of_owner(lightpaths_.size());
  for (std::size_t number = 0; number < cores_.size(); ++number) {
    const auto link = static_cast<LinkId>(number / cores_per_link_);
    const std::span sources(cores_[number].sources);
    for (std::size_t position = 0; position < sources.size(); ++position) {
      const Place place = {.core = static_cast<int>(number % cores_per_link_), .slices = sources[position].slices};
      const Victim victim = interference_.victim(link, place.slices);
      Exposure& exposure = of_owner[cores_[number].owners[position]];
      exposure.now += interference_.from_all(link, victim, sources.first(position)) +
                      interference_.from_all(link, victim, sources.subspan(position + 1));
      if (has_crosstalk()) exposure.now += in_units(crosstalk(link, place), tables_->units_of(place.slices));
      exposure.most += most_from_others(link, place.core, victim);
    }
  }
  return of_owner;
}

// Channels of a new width may pack more densely, so who is immune must be decided anew.
[[gnu::noinline]] void Signals::learn_width(int width) {
  interference_.learn_width(width);
  const std::vector<Exposure> exposure_of_owner = exposures();
  std::ranges::fill(frail_of_link_, 0);
  for (std::size_t number = 0; number < cores_.size(); ++number) {
    const auto link = static_cast<LinkId>(number / cores_per_link_);
    Core& core = cores_[number];
    core.frail.clear();
    for (std::size_t position = 0; position < core.sources.size(); ++position) {
      const int owner = core.owners[position];
      Lightpath& lightpath = lightpaths_[owner];
      lightpath.slack = lightpath.allowance - exposure_of_owner[owner].now;
      lightpath.is_frail = !is_immune(exposure_of_owner[owner].most, lightpath.allowance);
      if (!lightpath.is_frail) continue;
      core.frail.push_back({.victim = interference_.victim(link, core.sources[position].slices), .owner = owner});
      ++frail_of_link_[link];
    }
  }
}

bool Signals::has_frail_on(std::span<const LinkId> links) const {
  int frail = 0;
  for (const LinkId link : links) frail += frail_of_link_[link];
  return frail > 0;
}

// Charges the frail light-paths beside the place for their present crosstalk, or for a sign of −1 pays it back.
bool Signals::settle_crosstalk(LinkId link, const Place& place, int sign) {
  if (frail_of_link_[link] == 0) return true;
  bool all_bear_it = true;
  for (const int beside : line_system().neighbours[place.core]) {
    for (const Frail& frail : cores_[core_number(link, beside)].frail) {
      const LitSlices slices = frail.victim.slices;
      if (slices.past <= place.slices.first || slices.first >= place.slices.past) continue;
      std::int64_t& slack = lightpaths_[frail.owner].slack;
      slack -= sign * in_units(crosstalk(link, {.core = beside, .slices = slices}), tables_->units_of(slices));
      all_bear_it &= slack >= 0;
    }
  }
  return all_bear_it;
}

[[gnu::flatten]] bool Signals::disturb(std::span<const LinkId> links, const Place& place, int sign) {
  const Source source = interference_.source(place.slices);
  bool all_bear_it = true;
  for (const LinkId link : links) {
    for (const Frail& frail : cores_[core_number(link, place.core)].frail) {
      std::int64_t& slack = lightpaths_[frail.owner].slack;
      slack -= sign * interference_.from(link, frail.victim, source);
      all_bear_it &= slack >= 0;
    }
    if (!has_crosstalk()) continue;
    settle_crosstalk(link, place, -1);
    toggle_lit_cores(link, place);
    all_bear_it &= settle_crosstalk(link, place, +1);
  }
  return all_bear_it;
}

bool Signals::is_harmless(const LitChannel& light) {
  if (!interference_.knows_width(light.width)) learn_width(light.width);
  if (!has_frail_on(light.links)) return true;
  const Place place = place_of(light);
  const bool harmless = disturb(light.links, place, +1);
  disturb(light.links, place, -1);
  return harmless;
}

bool Signals::are_harmless(const LitChannel& one, const LitChannel& other) {
  // No width may be learnt while a channel is on trial.
  for (const int width : {one.width, other.width}) {
    if (!interference_.knows_width(width)) learn_width(width);
  }
  const Place place = place_of(one);
  const bool harmless = disturb(one.links, place, +1) && is_harmless(other);
  disturb(one.links, place, -1);
  return harmless;
}

[[gnu::flatten]] void Signals::add(const LitChannel& light, const Measurement& measured, double bearable) {
  if (!interference_.knows_width(light.width)) learn_width(light.width);
  const Place place = place_of(light);
  disturb(light.links, place, +1);

  const int owner = new_owner();
  double most = 0;
  for (const LinkId link : light.links) {
    Core& core = cores_[core_number(link, place.core)];
    assert(keeps_guard(core, place.slices));
    position_of_slice_[slice_number(link, place.core, place.slices.first)] = core.sources.size();
    core.sources.push_back(interference_.source(place.slices));
    core.owners.push_back(owner);
    most += most_from_others(link, place.core, interference_.victim(link, place.slices));
  }

  const std::int64_t slack = in_units(bearable - measured.noise, tables_->units_of(place.slices));
  const std::int64_t allowance = slack + measured.from_others;
  const bool is_frail = !is_immune(most, allowance);
  lightpaths_[owner] = {.bearable = bearable, .allowance = allowance, .slack = slack, .is_frail = is_frail};
  if (!is_frail) return;
  for (const LinkId link : light.links) {
    cores_[core_number(link, place.core)].frail.push_back(
        {.victim = interference_.victim(link, place.slices), .owner = owner});
    ++frail_of_link_[link];
  }
}

[[gnu::flatten]] void Signals::remove(const LitChannel& light) {
  const Place place = place_of(light);
  const int owner = owner_of(light.links[0], place);
  for (const LinkId link : light.links) {
    Core& core = cores_[core_number(link, place.core)];
    const std::uint16_t position = position_of_slice_[slice_number(link, place.core, place.slices.first)];
    position_of_slice_[slice_number(link, place.core, core.sources.back().slices.first)] = position;
    core.sources[position] = core.sources.back();
    core.owners[position] = core.owners.back();
    core.sources.pop_back();
    core.owners.pop_back();
    if (!lightpaths_[owner].is_frail) continue;
    *std::ranges::find(core.frail, owner, &Frail::owner) = core.frail.back();
    core.frail.pop_back();
    --frail_of_link_[link];
  }
  lightpaths_[owner] = {};
  unused_owners_.push_back(owner);
  disturb(light.links, place, -1);
}

double Signals::noise_of(const LitChannel& light) const {
  const Place place = place_of(light);
  const double units = tables_->units_of(place.slices);
  const Lightpath& lightpath = lightpaths_[owner_of(light.links[0], place)];
  if (lightpath.is_frail) return lightpath.bearable - static_cast<double>(lightpath.slack) / units;
  std::int64_t slack = lightpath.allowance;
  for (const LinkId link : light.links) {
    const Victim victim = interference_.victim(link, place.slices);
    for (const Source& source : cores_[core_number(link, place.core)].sources) {
      if (source.slices.first != place.slices.first) slack -= interference_.from(link, victim, source);
    }
    if (has_crosstalk()) slack -= in_units(crosstalk(link, place), units);
  }
  return lightpath.bearable - static_cast<double>(slack) / units;
}

bool Signals::all_meet_their_limits() const {
  const std::vector<Exposure> exposure_of_owner = exposures();
  for (std::size_t owner = 0; owner < lightpaths_.size(); ++owner) {
    const Lightpath& lightpath = lightpaths_[owner];
    const Exposure& exposure = exposure_of_owner[owner];
    const std::int64_t slack = lightpath.allowance - exposure.now;
    if (slack < 0 || static_cast<double>(exposure.now) > exposure.most) return false;
    if (lightpath.is_frail && lightpath.slack != slack) return false;
  }
  return true;
}

int Signals::frail_lightpaths() const {
  return static_cast<int>(std::ranges::count_if(lightpaths_, &Lightpath::is_frail));
}

}  // namespace eonsim
