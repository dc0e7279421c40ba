// Prepares the arrays for the vector kernel in calendar_simd.h, which makes the lists.
#include "eonsim/requests/traffic/departure_calendar.h"

#include <cassert>
#include <cmath>

#include "eonsim/requests/traffic/batches.h"

namespace eonsim {

void DepartureCalendar::plan(std::span<const double> arrival_times, std::span<const double> departure_of_slot,
                             const Kernels& kernels) {
  const auto count = static_cast<int>(arrival_times.size());
  const auto slots = static_cast<int>(departure_of_slot.size());
  assert(slots > count);
  first_leaving.assign(count + 1, kNoSlot);
  if (count == 0) return;
  next_leaving.resize(slots);
  padded_times_.assign(arrival_times.begin(), arrival_times.end());
  padded_times_.resize(count + CalendarBatch::kLooks, HUGE_VAL);
  scratch_.resize(slots + count + 3);
  kernels.list_departures({.times = padded_times_.data(),
                           .count = count,
                           .departures = departure_of_slot.data(),
                           .slots = slots,
                           .first_of_batch = slots - count,
                           .buckets = scratch_.data(),
                           .first_of_bucket = scratch_.data() + slots,
                           .first_leaving = first_leaving.data(),
                           .next_leaving = next_leaving.data()});
}

// The kernel puts each slot at the head of its list, from the lowest up.
std::span<const int> DepartureCalendar::outlasting() {
  if (first_leaving.empty()) return {};
  std::size_t count = 0;
  for (Slot slot = first_leaving.back(); slot != kNoSlot; slot = next_leaving[slot])
    scratch_[count++] = static_cast<int>(slot);
  return std::span(scratch_).first(count);
}

}  // namespace eonsim
