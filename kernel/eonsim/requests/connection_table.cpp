// Between two batches the table is compacted, so it never grows past a batch and the connections that are there.
#include "eonsim/requests/connection_table.h"

#include <algorithm>
#include <functional>

namespace eonsim {

int ConnectionTable::next_batch_size() const {
  constexpr Slot kLeast = 512;
  constexpr Slot kMost = 1 << 20;
  constexpr Slot kRequestsPerConnection = 4;
  return static_cast<int>(std::clamp(kRequestsPerConnection * first_of_batch_, kLeast, kMost));
}

// Every row is copied, and the next one overwrites it unless it is kept. That needs no branch. Going in rising order
// overwrites no row that is still to move.
template <class IsKept>
void ConnectionTable::compact(std::span<const int> outlasting, const IsKept& is_kept) {
  earlier_numbers_.resize(std::max(earlier_numbers_.size(), outlasting.size() + 1));
  const bool keeps_sizes = keeps_sizes_;
  Slot kept = 1;
  for (auto next = outlasting.rbegin(); next != outlasting.rend(); ++next) {
    const auto slot = static_cast<Slot>(*next);
    const std::int64_t own_number = number(slot);
    const Placement placement = placements_[slot];
    earlier_numbers_[kept] = own_number;
    departures_[kept] = departures_[slot];
    placements_[kept] = placement;
    if (keeps_sizes) sizes_[kept] = sizes_[slot];
    kept += is_kept(placement, own_number) ? 1 : 0;
  }
  first_of_batch_ = kept;
}

void ConnectionTable::end_batch(std::span<const int> outlasting, std::span<const std::int64_t> waiting) {
  if (waiting.empty()) {
    compact(outlasting, [](const Placement& placement, std::int64_t /*number*/) { return placement.width != 0; });
  } else {
    compact(outlasting, [&](const Placement& placement, std::int64_t number) {
      return placement.width != 0 || std::ranges::binary_search(waiting, number);
    });
  }
  placements_.resize(first_of_batch_);
  position_ = 0;
}

void ConnectionTable::begin_batch(const Arrivals& batch) {
  assert(position_ == 0 && placements_.size() == first_of_batch_);
  first_number_ = batch.first_number();
  sizes_are_widths_ = batch.demands().by_width;
  placements_.resize(first_of_batch_ + batch.size());
  departures_.resize(placements_.size());
  if (batch.replayed_departures.empty()) {
    std::ranges::transform(batch.times, batch.holdings, departures_.begin() + first_of_batch_, std::plus<>());
  } else {
    std::ranges::copy(batch.replayed_departures, departures_.begin() + first_of_batch_);
  }
  if (keeps_sizes_) {
    const std::vector<double>& size_of_demand = batch.demands().sizes;
    sizes_.resize(placements_.size());
    std::ranges::transform(batch.demand_of, sizes_.begin() + first_of_batch_,
                           [&](int demand) { return size_of_demand[demand]; });
  }
}

Slot ConnectionTable::slot_of(std::int64_t number) const {
  if (number >= first_number_) return first_of_batch_ + static_cast<Slot>(number - first_number_);
  const auto earlier = std::span(earlier_numbers_).first(first_of_batch_).subspan(1);
  const auto found = std::ranges::lower_bound(earlier, number);
  assert(found != earlier.end() && *found == number);
  return 1 + static_cast<Slot>(found - earlier.begin());
}

std::vector<Slot> ConnectionTable::live(double now) const {
  std::vector<Slot> slots;
  const Slot past = next_slot();
  for (Slot slot = 1; slot < past; ++slot) {
    if (placements_[slot].width != 0 && departures_[slot] > now) slots.push_back(slot);
  }
  return slots;
}

}  // namespace eonsim
