// What is down in a run of the paper's model, and what follows from it: cut light-paths, detours and displaced clients
// (docs/reference/failures.md). It is part of the run's State, so a fork takes it along.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "eonsim/network/detours.h"
#include "eonsim/spectrum/failed_link_mask.h"

namespace eonsim {

struct State;
struct FlowWorld;

struct FailureState {
  explicit FailureState(const FlowWorld& world);

  // The iteration at whose start something next fails or is repaired.
  int next_change() const;
  // Makes the changes that are due before the state's next iteration. True if there were any.
  bool handle_events(const FlowWorld& world, State& state);

  Outages outages;
  FailedLinkMask failed_link_mask;
  Detours detours;
  std::vector<int> own_dc;    // by client: the DC that serves it when all are up
  int changed_at = 0;         // the iteration that began with the latest failure or repair
  std::int64_t flow = 0;      // Mb/s, summed over the iterations in which something was down
  std::int64_t rejected = 0;  // the part of `flow` that was rejected

 private:
  void cut_lightpaths(const FlowWorld& world, State& state);
  void move_clients(const FlowWorld& world, State& state) const;
};

}  // namespace eonsim
