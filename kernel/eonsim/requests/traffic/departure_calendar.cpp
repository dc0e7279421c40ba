#include "eonsim/requests/traffic/departure_calendar.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace eonsim {

int Agenda::next_batch_size() const { return static_cast<int>(std::clamp<std::uint32_t>(4 * first_new, 512, 1 << 20)); }

void Agenda::keep_staying() {
  // The list runs from the last stay to the first. Moving them in rising order overwrites none that is still to move.
  scratch_.clear();
  for (std::uint32_t k = first_leaving.empty() ? kEnd : first_leaving.back(); k != kEnd; k = next_leaving[k])
    scratch_.push_back(static_cast<int>(k));
  numbers_.resize(std::max(numbers_.size(), scratch_.size() + 1));
  if (!sizes.empty()) {
    std::size_t count = 1;
    for (auto k = scratch_.rbegin(); k != scratch_.rend(); ++k) {
      if (stays[*k].width != 0) sizes[count++] = sizes[*k];
    }
    sizes.resize(count);
  }
  std::uint32_t kept = 1;
  for (auto k = scratch_.rbegin(); k != scratch_.rend(); ++k) {
    numbers_[kept] = number(*k);
    departures[kept] = departures[*k];
    const Placement stay = stays[*k];  // read from its new place, the width would make each round wait for the last
    stays[kept] = stay;
    kept += stay.width != 0 ? 1 : 0;
  }
  stays.resize(first_new = kept);
}

void Agenda::plan(const Arrivals& batch, const Kernels& kernels) {
  keep_staying();
  const int count = batch.size();
  first_number_ = batch.first_number();
  first_leaving.assign(count + 1, kEnd);
  if (count == 0) return;
  stays.resize(first_new + count);
  departures.resize(stays.size());
  next_leaving.resize(stays.size());
  if (batch.replayed_departures.empty()) {
    std::ranges::transform(batch.times, batch.holdings, departures.begin() + first_new, std::plus<>());
  } else {
    std::ranges::copy(batch.replayed_departures, departures.begin() + first_new);
  }
  for (int k = 0; !sizes.empty() && k < count; ++k) sizes.push_back(batch.demands().sizes[batch.demand_of[k]]);
  times_ = batch.times;
  times_.resize(count + CalendarBatch::kLooks, HUGE_VAL);
  scratch_.resize(stays.size() + count + 3);
  kernels.list_departures({times_.data(), count, departures.data(), static_cast<int>(stays.size()),
                           static_cast<int>(first_new), scratch_.data(), scratch_.data() + stays.size(),
                           first_leaving.data(), next_leaving.data()});
}

}  // namespace eonsim
