// What failures do to a run of requests (docs/reference/failures.md).
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "eonsim/requests/world.h"
#include "eonsim/scenario.h"
#include "eonsim/spectrum/failed_link_mask.h"

namespace eonsim {

class RequestRun;

// Times are the run's. A request is *down* while it has no working light-path, and if it is dropped, for the rest of
// its time.
class Survival {
 public:
  // Sums over the carried requests that count.
  struct Totals {
    double asked_time = 0;
    double down_time = 0;
    double drops = 0;
  };

  Survival(const RequestWorld& world, std::uint64_t seed, double first_arrival);
  std::unique_ptr<Survival> clone() const { return std::make_unique<Survival>(*this); }

  double next() const { return outages_.next() * per_hour_; }
  // Makes the next failures or repairs. All departures up to then are done.
  void handle_events(RequestRun& run);
  // A departure, which may free slices of a cut link, or a shared backup that another waits for.
  void depart(RequestRun& run, std::uint32_t stay);
  // Whether cut light-paths keep their spectrum, so that departures must go through depart().
  bool holds() const { return holds_; }
  const Outages& outages() const { return outages_; }

  // The agenda forgets stays without spectrum, so those that wait get a width while it plans the next batch.
  void before_batch(RequestRun& run);
  void after_batch(RequestRun& run);

  void note_carried(double holding) { totals_.asked_time += holding; }
  void count_from_here(const RequestRun& run);
  // Up to the request before which the run stands.
  Totals totals_so_far(const RequestRun& run) const;
  // With every request followed to its end, as if no more arrived. The run stays as it is.
  Totals totals_to_the_end(const RequestRun& run) const;
  // For a finished run: gives notice of the scripted outages that its counted requests did not meet in full.
  void note_missed_outages(const RequestRun& run) const;

 private:
  struct Down {
    double departure;
    bool dropped = false;
  };

  void reroute(RequestRun& run, double now);
  void switch_over(RequestRun& run, double now);
  void plan_detours(RequestRun& run);
  void take_detours(RequestRun& run) const;
  void set_down(const RequestRun& run, std::uint32_t stay, double now, bool down);
  void drop_unless_resumed(RequestRun& run, double now);
  void mark_waiting(RequestRun& run, int width) const;
  bool is_live(const RequestRun& run, std::uint32_t stay) const;
  double play_out(RequestRun& run);
  Totals totals_at(const RequestRun& run, double now) const;

  double per_hour_;
  bool holds_;
  Outages outages_;
  FailedLinkMask failed_link_mask_;
  std::map<int, int> stand_in_of_pair_;  // for each pair that needs a detour now, the one that has it as its candidate
  std::map<std::pair<int, std::vector<LinkId>>, int> stand_in_of_detour_;
  std::map<std::int64_t, Down> down_;  // by number
  std::vector<std::int64_t> on_backup_;
  std::int64_t first_counted_ = 0;  // the request's number,
  double counted_since_ = 0;        // and its time
  Totals totals_;                   // as if nothing changed before the requests' departures
};

}  // namespace eonsim
