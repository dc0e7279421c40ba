// What failures and repairs do to the connections of a run (docs/reference/failures.md). There are two ways:
//
// - A connection that is hit gives up its channel, and under --protection restore tries for another.
// - It keeps its channel, and goes on over its backup or waits for the repair.
//
// In both, the free slices of a cut link are marked as taken, so that no search needs to know of failures. All times
// here are the run's own, not hours.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "eonsim/requests/control_plane.h"
#include "eonsim/requests/recovery/downtime.h"
#include "eonsim/spectrum/failed_link_mask.h"

namespace eonsim {

class Recovery {
 public:
  Recovery(const RequestWorld& world, std::uint64_t seed, double first_arrival);
  std::unique_ptr<Recovery> clone() const { return std::make_unique<Recovery>(*this); }

  // Whether connections keep their channels on cut links. If so, every departure must go through depart().
  static bool keeps_cut_channels(const RequestWorld& world);

  // The time of the next failure or repair; infinite if there is none.
  double next_event() const { return outages_.next() * per_hour_; }
  // Handles all that happen at that time. The departures up to then must be done.
  void handle_event(ControlPlane& plane);
  // Ends a connection, which may free slices of a cut link, or a shared backup that another waits for.
  void depart(ControlPlane& plane, Slot slot);

  const Outages& outages() const { return outages_; }
  Downtime& downtime() { return downtime_; }
  const Downtime& downtime() const { return downtime_; }
  // With every request followed to its end, as if no more arrived. The departures up to `departed_until` are done.
  DowntimeTotals totals_to_the_end(const ControlPlane& plane, double departed_until) const;

 private:
  void release_and_restore(ControlPlane& plane, double now);
  void switch_to_backups(ControlPlane& plane, double now);
  bool claim_backup(const ControlPlane& plane, std::int64_t number);
  bool is_cut(const ControlPlane& plane, const Placement& placement) const;
  bool is_present(const ConnectionTable& connections, Slot slot) const;
  double play_to_the_end(ControlPlane& plane, double departed_until);

  double per_hour_;
  bool keeps_cut_channels_;
  Outages outages_;
  FailedLinkMask mask_;
  Downtime downtime_;
  std::vector<std::int64_t> on_backup_;  // the numbers of the requests that use theirs
};

}  // namespace eonsim
