#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/flows/allocation/ledger.h"
#include "eonsim/flows/failure_state.h"
#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/network/roles.h"
#include "eonsim/scenario.h"
#include "eonsim/support/cloned.h"

namespace eonsim {

// What never changes in a run. Runs that differ only in how they relocate share one.
struct FlowWorld {
  std::shared_ptr<const Graph> graph;
  std::shared_ptr<const PathSet> paths;
  Roles roles;
  std::shared_ptr<const Traffic> traffic;
  std::shared_ptr<const Allocator> allocator;
  const Kernels* kernels;
  std::shared_ptr<const SpectrumPlan> band;
  std::uint64_t seed;
  // Whether the allocator does nothing for a pair that has no spare capacity, and no channel for what is missing.
  bool allocator_waits = false;
  std::shared_ptr<const FailurePlan> failures = {};  // null without any

  int iterations() const { return traffic->iterations(); }
};

// Rates are in Mb/s, summed over pairs, and over iterations where a tally covers several.
struct Tally {
  std::int64_t flow = 0;
  std::int64_t offered = 0;
  std::int64_t rejected = 0;
  std::int64_t active_pairs = 0;
  std::int64_t blocked_pairs = 0;
  std::int64_t used_slices = 0;  // of one iteration only: those that are occupied at its end
};

// All that changes in a run. Copying it forks the run.
struct State {
  explicit State(const FlowWorld& world);

  // Refuses an illegal move, saying why. One to the client's present DC does nothing.
  void relocate(const FlowWorld& world, std::span<const Move> moves);
  Metrics metrics() const;
  // Whether the spectrum holds the light-paths and the cut links and nothing else, and the light-paths carry what the
  // ledger says. Builds with assertions ask now and then. It is for the end of an iteration.
  bool is_consistent(const FlowWorld& world) const;
  int next_change() const { return failure_state ? failure_state->next_change() : INT32_MAX; }
  std::vector<int> working_dcs(const FlowWorld& world) const;

  int t = 0;  // the last iteration done
  Ledger ledger;
  Cloned<Allocator> allocator;
  std::vector<int> dc_of;
  std::vector<std::int64_t> rejected_at;  // each node, since the start
  Tally latest;
  Tally total;
  double blocking_sum = 0;
  std::int64_t transponder_sum = 0;
  std::int64_t regenerator_sum = 0;
  std::int64_t relocations = 0;
  std::optional<FailureState> failure_state;  // with failures; those of the coming iteration have happened
};

}  // namespace eonsim
