// Who is down, and what that costs the requests that count: the sums behind `dropped` and `availability`.
//
// A request is down while it has no working channel, and if it is dropped, for the rest of its holding time. When it
// goes down, all of its remaining time is booked as lost, and when it comes up again the remainder is given back. So
// nothing needs doing at a departure.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "eonsim/requests/connection_table.h"

namespace eonsim {

// Sums over the carried requests that count.
struct DowntimeTotals {
  double holding_time = 0;
  double down_time = 0;
  double drops = 0;
};

// Requests are known by their numbers, as they may outlast their slots.
class Downtime {
 public:
  // Starts the totals again, with the request of this number.
  void count_from(std::int64_t number);
  bool counts(std::int64_t number) const { return number >= first_counted_; }
  void note_carried(double holding) { totals_.holding_time += holding; }

  // Either does nothing if the request is that way already.
  void go_down(std::int64_t number, double departure, double now);
  void come_up(std::int64_t number, double now);
  // Drops all that are down and still wait, and returns them.
  std::vector<std::int64_t> drop_waiting();
  void forget_departed(double now);

  bool is_anyone_down() const { return !down_.empty(); }
  bool is_waiting(std::int64_t number) const;
  // Those that are down and not dropped, oldest first.
  std::vector<std::int64_t> waiting() const;

  // As if nothing changed before the requests' departures.
  const DowntimeTotals& totals() const { return totals_; }
  // Without the time that lies after `now`.
  DowntimeTotals totals_until(double now, const ConnectionTable& connections) const;

 private:
  struct Down {
    double departure;
    bool dropped = false;
  };

  std::map<std::int64_t, Down> down_;
  std::int64_t first_counted_ = 0;
  DowntimeTotals totals_;
};

}  // namespace eonsim
