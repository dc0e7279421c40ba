// What never changes in a run of requests. setup/request_world.cpp makes it from the settings, and a run and all its
// forks share it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/network/paths.h"
#include "eonsim/network/spectrum_plan.h"
#include "eonsim/plugins.h"
#include "eonsim/requests/candidate_batch.h"
#include "eonsim/requests/traffic/demands.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

class AdmissionRule;
class Notices;
class ReplayReader;

// Running sums of weights. A draw u from [0, 1) picks the first that is above u times the last.
using CumulativeWeights = std::vector<double>;

// What a request has against failures, as --protection says.
enum class Protection : std::uint8_t { kNone, kRestore, kDedicated, kShared };

constexpr bool has_backups(Protection protection) {
  return protection == Protection::kDedicated || protection == Protection::kShared;
}

// The built-in heuristics give only legal channels, decline none that is free, and ignore departures. The loop spares
// them those checks and calls.
enum class HeuristicKind : std::uint8_t {
  kFirstFit,  // it has a vector kernel
  kRepack,    // when it finds nothing, all connections are placed anew
  kOtherBuiltIn,
  kPlugIn,
};

struct RequestWorld {
  bool is_replayed() const { return static_cast<bool>(open_replay); }
  // The built-in heuristics that keep state see for themselves what has changed.
  bool heuristic_hears_departures() const { return stateful && heuristic_kind == HeuristicKind::kPlugIn; }
  CandidateKernels candidate_kernels() const { return kernels->candidates((spectrum_plan->slices + 63) / 64); }

  std::shared_ptr<const Graph> graph = {};
  std::shared_ptr<const PathSet> paths = {};
  std::shared_ptr<const SpectrumPlan> spectrum_plan = {};
  bool shared_spectrum = false;
  const Kernels* kernels = nullptr;
  std::shared_ptr<Notices> notices = {};  // for what only a run can find out

  HeuristicKind heuristic_kind = HeuristicKind::kPlugIn;
  std::shared_ptr<const Heuristic> heuristic = {};  // null if there is a stateful one
  std::shared_ptr<const StatefulHeuristic> stateful = {};
  std::vector<std::shared_ptr<const AdmissionRule>> admission_rules = {};  // each run works on its own clones

  std::shared_ptr<const FailurePlan> failures = {};  // in hours; null without failures and protection
  Protection protection = Protection::kNone;
  bool resumes = false;  // whether a connection that goes down waits, and is not dropped
  double per_hour = 1;   // units of the run's time; it stays 1 where no failure needs a clock

  std::uint64_t seed = 1;
  std::optional<std::int64_t> warm_up = {};  // a replayed file may mark its own

  // These describe requests that are drawn at random.
  std::int64_t requests = 0;  // after the warm-up
  double erlang = 0;
  bool truncated = false;  // holding times above twice the mean are drawn again
  Demands demands = {};
  CumulativeWeights demand_weights = {};                       // empty if all are equally likely
  std::shared_ptr<const CumulativeWeights> pair_weights = {};  // null if all are equally likely

  // If this is set, the requests are read from a file instead.
  std::function<std::shared_ptr<ReplayReader>()> open_replay = {};
};

}  // namespace eonsim
