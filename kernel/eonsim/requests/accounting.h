// Keeps the sums of a run of requests, and turns them into its results. It sums from the run's start and begins again
// when the warm-up ends, so the request loop never asks whether a request counts.
#pragma once

#include <cstdint>
#include <optional>

#include "eonsim/requests/control_plane.h"
#include "eonsim/requests/recovery/downtime.h"
#include "eonsim/requests/tally.h"
#include "eonsim/scenario.h"

namespace eonsim {

class Accounting {
 public:
  explicit Accounting(const RequestWorld& world);

  // Forgets all so far. The request of this number and time is the first that counts.
  void count_from(std::int64_t number, double time);
  std::int64_t first_counted() const { return first_counted_; }
  double first_counted_time() const { return first_counted_time_; }

  // Before the request is given a channel.
  void note_arrival(double size, const ControlPlane& plane);
  void note_blocked(double size, Outcome cause);
  // Right after it has been set up.
  void note_carried(const Placement& placement, const ControlPlane& plane);
  // The same for a stretch of requests without admission control, of which the blocked ones have no width.
  void note_all_carried(std::span<const Placement> placements, const PathSet& paths);
  // The vector kernel of first-fit does the work of note_arrival() and note_blocked() on this.
  RequestTally& tally() { return tally_; }

  // Over so many counted requests. `downtime` is given if the run has failures or protection.
  PoissonMetrics metrics(std::int64_t counted, const ControlPlane& plane,
                         const std::optional<DowntimeTotals>& downtime) const;

 private:
  // Where a connection's GSNR comes from.
  enum class SignalSource : std::uint8_t { kNone, kRatedPath, kAdmissionRule };

  SignalSource signal_source_ = SignalSource::kNone;
  RequestTally tally_;
  std::int64_t first_counted_ = 0;
  double first_counted_time_ = 0;
};

}  // namespace eonsim
