// The data of a run of the paper's model, in two parts. The world never changes, and is shared between runs and
// threads. The state holds all that does change, as one value, so that a copy of it is a fork of the run.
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

// Runs that differ only in how they relocate share one.
struct FlowWorld {
  std::shared_ptr<const Graph> graph;
  std::shared_ptr<const PathSet> paths;
  Roles roles;
  std::shared_ptr<const Traffic> traffic;
  std::shared_ptr<const Allocator> allocator;
  const Kernels* kernels;
  std::shared_ptr<const SpectrumPlan> spectrum_plan;
  std::uint64_t seed;
  // True if the allocator leaves a pair blocked only with no spare capacity and after a failed search for what it
  // lacks, and does nothing for such a pair while that search still fails. The engine then need not call it for the
  // pair.
  bool blocked_pairs_may_sleep = false;
  // The built-in allocators carry only sums and differences of flows and capacities. A plug-in may carry any rate.
  bool allocator_is_built_in = false;
  std::shared_ptr<const FailurePlan> failures = {};  // null if nothing fails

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

struct State {
  explicit State(const FlowWorld& world);

  // Refuses an illegal move, saying why. A move to the client's present DC does nothing.
  void relocate(const FlowWorld& world, std::span<const Move> moves);
  Metrics metrics() const;
  // Whether the spectrum holds the light-paths and the cut links and nothing else, and the light-paths carry what the
  // ledger says. Builds with assertions check this now and then, at the end of an iteration.
  bool is_consistent(const FlowWorld& world) const;
  // The iteration at whose start something next fails or is repaired.
  int next_change() const { return failure_state ? failure_state->next_change() : INT32_MAX; }
  std::vector<int> working_dcs(const FlowWorld& world) const;

  int t = 0;  // the last iteration done
  Ledger ledger;
  Cloned<Allocator> allocator;
  std::vector<int> dc_of;  // by node; −1 for a node that no DC serves
  std::vector<std::int64_t>
      rejected_at;  // by node: the Mb/s rejected from or to it since the start, if the engine books that
  Tally latest;
  Tally total;
  double blocking_sum = 0;  // of rejected / offered, over the iterations
  std::int64_t transponder_sum = 0;
  std::int64_t regenerator_sum = 0;
  std::int64_t relocations = 0;
  // Empty in a run without failures. Between iterations, the events of the coming one have already happened.
  std::optional<FailureState> failure_state;
};

}  // namespace eonsim
