#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace eonsim {

// A queue of timed events that costs O(1) for each, where a heap costs O(log n) badly predicted branches.
//
// Time is cut into days of one unit, which should hold about one event each; days a year apart share a list.
// All events up to a given time come out together and in no order, which is all that departures need.
template <class Event>
class Calendar {
 public:
  // `span` is how far ahead most events lie.
  explicit Calendar(double span)
      : first_of_day_(std::bit_ceil(static_cast<std::size_t>(std::clamp(4 * span, 64.0, 1e6))), kNone) {}

  void add(double time, const Event& event) {
    if (unused_ == kNone) {
      unused_ = static_cast<int>(entries_.size());
      entries_.push_back({0, event, kNone});
    }
    const int place = unused_;
    int& first = list(static_cast<std::int64_t>(time));
    unused_ = entries_[place].next;
    entries_[place] = {time, event, first};
    first = place;
  }

  // Hands out and forgets every event up to and including `time`, which never goes back.
  template <class Handle>
  void drain(double time, const Handle& handle) {
    const auto today = static_cast<std::int64_t>(time);
    for (std::int64_t day = day_; day <= today; ++day) {
      for (int* link = &list(day); *link != kNone;) {
        const int place = *link;
        Entry& entry = entries_[place];
        if (entry.time > time) {
          link = &entry.next;
          continue;
        }
        handle(entry.event);
        *link = entry.next;
        entry.next = unused_;
        unused_ = place;
      }
    }
    day_ = today;
  }

 private:
  static constexpr int kNone = -1;
  struct Entry {
    double time;
    Event event;
    int next;
  };

  int& list(std::int64_t day) { return first_of_day_[day & (std::ssize(first_of_day_) - 1)]; }

  std::vector<int> first_of_day_;
  std::vector<Entry> entries_;
  int unused_ = kNone;
  std::int64_t day_ = 0;
};

}  // namespace eonsim
