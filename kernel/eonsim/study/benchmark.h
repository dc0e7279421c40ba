// The field's published benchmark (docs/reference/benchmark.md): its problems, the grid that runs one of them, and the
// load at which a heuristic blocks 0.1%, by which the heuristics are ranked.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "eonsim/study/grid.h"
#include "eonsim/study/summary.h"

namespace eonsim {

inline constexpr double kBenchmarkBlocking = 0.001;

struct BenchmarkProblem {
  std::string name() const { return preset + '/' + network; }

  std::string preset;
  std::string network;
  int erlang;  // at which the best simple heuristic blocks about 1%
};

// Those that the flag "problems" names, or else all.
std::vector<BenchmarkProblem> benchmark_problems(const Flags& flags);
// The heuristics that enter unless others are named, as a list.
std::string usual_entrants();
// It takes the flags heuristic, seed, replications and candidates. Its settings go by heuristic, then by load.
GridSpec benchmark_grid(const BenchmarkProblem& problem, const Flags& flags, bool quick, const Setup& setup);

// The interval of two or three runs is several times their mean, and is not shown to people.
inline bool has_telling_intervals(const RequestSummary& point) { return point.runs() > 3; }

// Of one heuristic's curve, in order of load. The mean is NaN if the curve does not pass 0.1% between its loads.
Estimate load_at_target(std::span<const RequestSummary> curve);

}  // namespace eonsim
