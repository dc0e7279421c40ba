// The load is raised or lowered until two trials bracket the target, and the bracket is then bisected. The result is
// its upper end, since only there is the target known to be reached.
#include "eonsim/study/load_bound.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "eonsim/setup/bounds.h"
#include "eonsim/study/load_search.h"
#include "eonsim/study/request_grid.h"
#include "eonsim/support/parallel.h"

namespace eonsim {
namespace {

bool reaches_target(const Setup& setup, const LoadBoundSpec& spec, double load,
                    const std::function<void(double)>& worked) {
  std::vector<double> bound_of_seed(spec.seeds);
  parallel_for(static_cast<int>(spec.seeds), [&](int seed) {
    PoissonScenario scenario = spec.scenario_at(seed, load);
    scenario.bound = true;
    bound_of_seed[seed] = get_bound(setup, scenario, worked);
  });
  const double sum = std::accumulate(bound_of_seed.begin(), bound_of_seed.end(), 0.0);
  return sum / static_cast<double>(spec.seeds) >= spec.target;
}

}  // namespace

LoadBoundSpec load_bound_spec(const RequestGrid& grid, std::uint64_t setting, double target) {
  const auto scenario_at = [&grid, setting](std::uint64_t seed, double load) {
    return grid.scenario_of({.setting = setting, .seed = seed, .load = load});
  };
  return {.scenario_at = scenario_at,
          .seeds = grid.seeds(),
          .target = target,
          .first_load = grid.scenario({.setting = setting, .seed = 0}).erlang};
}

double load_bound(const Setup& setup, const LoadBoundSpec& spec, const std::function<void(double)>& worked) {
  constexpr double kStride = 1.5;
  constexpr double kCloseEnough = 1.003;  // the ratio of the bracket's ends at which bisection stops
  constexpr double kFarPast = 32;
  const double highest = std::min(kFarPast * std::max(spec.first_load, spec.carried_load), kMaxErlang);
  double below = 0;
  double above = 0;
  double load = spec.first_load;
  for (;;) {
    if (reaches_target(setup, spec, load, worked)) {
      above = load;
    } else {
      below = load;
    }
    if (above == 0) {
      load = rounded_load(below * kStride);
    } else if (below == 0) {
      load = rounded_load(above / kStride);
    } else {
      load = rounded_load(std::sqrt(below * above));
    }
    if (above > 0 && (above < kCloseEnough * below || load < kMinErlang)) return above;
    if (above == 0 && load > highest) break;
  }
  setup.notices()->give(cat("erlang_bound is left empty, as the bound stays below ", spec.target, " up to ", below,
                            " Erlang; more --requests or a higher --erlang may help"));
  return NAN;
}

}  // namespace eonsim
