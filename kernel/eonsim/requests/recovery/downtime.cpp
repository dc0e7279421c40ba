// Few requests are down at any time, so they lie in an ordered map, which also gives the oldest first.
#include "eonsim/requests/recovery/downtime.h"

#include <cassert>

namespace eonsim {

void Downtime::count_from(std::int64_t number) {
  first_counted_ = number;
  totals_ = {};
}

void Downtime::go_down(std::int64_t number, double departure, double now) {
  assert(departure > now);
  const bool was_up = down_.emplace(number, Down{departure}).second;
  if (was_up && counts(number)) totals_.down_time += departure - now;
}

void Downtime::come_up(std::int64_t number, double now) {
  const auto found = down_.find(number);
  if (found == down_.end()) return;
  assert(!found->second.dropped);
  if (counts(number)) totals_.down_time -= found->second.departure - now;
  down_.erase(found);
}

std::vector<std::int64_t> Downtime::drop_waiting() {
  std::vector<std::int64_t> numbers = waiting();
  for (const std::int64_t number : numbers) {
    down_.at(number).dropped = true;
    if (counts(number)) ++totals_.drops;
  }
  return numbers;
}

void Downtime::forget_departed(double now) {
  std::erase_if(down_, [&](const auto& entry) { return entry.second.departure <= now; });
}

bool Downtime::is_waiting(std::int64_t number) const {
  const auto found = down_.find(number);
  return found != down_.end() && !found->second.dropped;
}

std::vector<std::int64_t> Downtime::waiting() const {
  std::vector<std::int64_t> numbers;
  for (const auto& [number, down] : down_) {
    if (!down.dropped) numbers.push_back(number);
  }
  return numbers;
}

DowntimeTotals Downtime::totals_until(double now, const ConnectionTable& connections) const {
  DowntimeTotals sums = totals_;
  for (const Slot slot : connections.live(now)) {
    if (counts(connections.number(slot))) sums.holding_time -= connections.departure(slot) - now;
  }
  for (const auto& [number, down] : down_) {
    if (!counts(number) || down.departure <= now) continue;
    sums.down_time -= down.departure - now;
    // One that waits on its own channel was among the live ones above.
    const bool holds_channel = !down.dropped && connections[connections.slot_of(number)].width != 0;
    if (!holds_channel) sums.holding_time -= down.departure - now;
  }
  return sums;
}

}  // namespace eonsim
