// Sorts the links into kinds, and works out the noise that does not depend on the traffic.
#include "eonsim/physics/signal_tables.h"

#include <map>
#include <set>
#include <utility>

namespace eonsim {

SignalTables::SignalTables(std::shared_ptr<const LineSystem> shared, std::size_t most_stored_bytes)
    : line_system(std::move(shared)),
      tilt(line_system->fibre.tilt(line_system->full_load())),
      store(std::make_shared<InterferenceStore>(most_stored_bytes)),
      units_of_centre(2 * line_system->layout.core_stride() + 1, kNoiseUnits) {
  sort_links_into_kinds();
  tabulate_amplifiers_and_crosstalk();

  std::set<double> losses;
  bool losses_vary = false;
  for (const std::vector<std::vector<Stretch>>& lists : stretches_of_kind) {
    losses_vary |= lists.size() > 1;
    for (const Stretch& stretch : lists[0]) losses.insert(stretch.loss);
  }
  is_flat = line_system->fibre.is_flat() && !losses_vary && losses.size() == 1;
  if (!is_flat) return;
  flat_loss = *losses.begin();
  scale_flat_fibre();
}

// Only a link of a single stretch can hand its weight over. With several, that would change the rounding of their sum.
void SignalTables::sort_links_into_kinds() {
  std::map<std::vector<std::vector<Stretch>>, int> kind_of_lists;
  for (const std::vector<Span>& spans : line_system->spans) {
    const int places = has_loss_by_frequency(spans) ? 2 * line_system->layout.core_stride() : 1;
    std::vector<std::vector<Stretch>> lists(places);
    for (int half = 0; half < places; ++half)
      lists[half] = merged(line_system->fibre.stretches(spans, line_system->carrier(half / 2, half % 2).hz));
    const bool is_one_stretch = places == 1 && lists[0].size() == 1;
    const double weight = is_one_stretch ? std::exchange(lists[0][0].weight, 1) : 1;
    const auto [entry, is_new] = kind_of_lists.try_emplace(lists, stretches_of_kind.size());
    if (is_new) stretches_of_kind.push_back(std::move(lists));
    links.push_back({.kind = entry->second, .weight = weight});
  }
}

void SignalTables::tabulate_amplifiers_and_crosstalk() {
  const std::vector<SiCarrier> lit = line_system->full_load();
  std::vector<SiCarrier> slices(line_system->layout.core_stride());
  for (int slice = 0; slice < std::ssize(slices); ++slice) slices[slice] = line_system->carrier(slice, 1);
  for (int link = 0; link < std::ssize(links); ++link) {
    std::vector<Noise> noise(slices.size());
    line_system->fibre.add_amplifiers(line_system->spans[link], lit, slices, noise);
    for (const Noise& one : noise) amplifiers.push_back(one.amplifiers);
    for (int count = 0; count <= kMostNeighbours; ++count) crosstalk.push_back(line_system->crosstalk(link, count));
  }
}

void SignalTables::scale_flat_fibre() {
  const Fibre& fibre = line_system->fibre;
  const double lowest_hz = line_system->carrier(0, 1).hz;
  const double strength = fibre.strength(lowest_hz, flat_loss);
  for (std::size_t half = 0; half < units_of_centre.size(); ++half)
    units_of_centre[half] /=
        fibre.strength(lowest_hz + (static_cast<double>(half) - 1) * kSliceHz / 2, flat_loss) / strength;
  for (const Link& link : links) {
    const bool has_fibre = !stretches_of_kind[link.kind][0].empty();
    const double weight = has_fibre ? link.weight : 0;
    flat_weights.push_back(
        in_units(weight * strength * std::pow(line_system->slice_watts / kSliceHz, 2), kWeightUnits));
  }
}

double SignalTables::interference(int kind, LitSlices victim, LitSlices other) const {
  const std::vector<std::vector<Stretch>>& lists = stretches_of_kind[kind];
  return line_system->fibre.interference(line_system->carrier(victim.first, victim.width()),
                                         line_system->carrier(other.first, other.width()),
                                         lists[lists.size() == 1 ? 0 : other.first + other.past], tilt);
}

}  // namespace eonsim
