#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace eonsim {

// A queue of timed events that costs O(1) for each, where a heap costs O(log n) badly predicted branches.
// It expects about one event per unit of time. They wait unsorted in the list of their day, and are put in order
// when that day comes. Days a year apart share a list.
template <class Event>
class Calendar {
 public:
  // `span` is how far ahead most events lie.
  explicit Calendar(double span)
      : days_(std::bit_ceil(static_cast<std::size_t>(std::clamp(4 * span / kDay, 4.0, 1e5)))) {}

  void add(double time, Event event) {
    if (time >= midnight_) {
      // Member by member: copying a whole entry would stall on the stores that made it.
      Entry& entry = list_of(time).emplace_back();
      entry.time = time;
      entry.event = event;
      return;
    }
    const auto later = std::upper_bound(today_.begin() + next_, today_.end(), time,
                                        [](double own, const Entry& other) { return own < other.time; });
    today_.insert(later, {time, event});
  }

  // Hands out and forgets every event up to and including `time`, which never goes back.
  template <class Handle>
  void drain(double time, const Handle& handle) {
    for (;; start_day()) {
      for (; today_[next_].time <= time; ++next_) handle(today_[next_].event);
      if (time < midnight_) return;
    }
  }

 private:
  static constexpr double kDay = 16;

  struct Entry {
    double time;
    Event event;
  };

  std::vector<Entry>& list_of(double time) {
    return days_[static_cast<std::int64_t>(time / kDay) & (std::ssize(days_) - 1)];
  }

  // Sorts by counting, for each event, those before it. That is quadratic, but has no branch to mispredict.
  void start_day() {
    std::vector<Entry>& list = list_of(midnight_);
    midnight_ += kDay;
    const auto due = std::ranges::partition(list, [&](const Entry& entry) { return entry.time >= midnight_; });
    const std::size_t count = due.size();
    today_.assign(count + 1, {HUGE_VAL, {}});
    for (std::size_t k = 0; k < count; ++k) {
      std::size_t rank = 0;
      for (const Entry& other : due) rank += other.time < due[k].time ? 1 : 0;
      while (today_[rank].time != HUGE_VAL) ++rank;  // past any of the same time
      today_[rank] = due[k];
    }
    list.resize(list.size() - count);
    next_ = 0;
  }

  std::vector<std::vector<Entry>> days_;
  std::vector<Entry> today_ = {{HUGE_VAL, {}}};  // in order, and ended by one that never comes
  std::ptrdiff_t next_ = 0;
  double midnight_ = kDay;
};

}  // namespace eonsim
