// The load is raised or lowered until two trials bracket the target, and the bracket is then bisected. The result is
// its upper end. A higher load only makes the same requests stay longer, so it cannot let an algorithm block fewer.
#include "eonsim/study/load_bound.h"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "eonsim/setup/bounds.h"
#include "eonsim/study/load_search.h"
#include "eonsim/study/request_grid.h"
#include "eonsim/support/parallel.h"

namespace eonsim {
namespace {

// Blocking is a whole number of requests, and may equal the target over a whole range of loads. An algorithm that
// blocks just that many still meets the target, so the bound must be above it.
bool is_above_target(const Setup& setup, const LoadBoundSpec& spec, double load,
                     const std::function<void(double)>& worked) {
  constexpr double kPastRoundingErrors = 1 + 1e-14;
  std::atomic<std::int64_t> blocked = 0;
  std::atomic<std::int64_t> counted = 0;
  parallel_for(static_cast<int>(spec.seeds), [&](int seed) {
    PoissonScenario scenario = spec.scenario_at(seed, load);
    scenario.bound = true;
    blocked += std::llround(get_bound(setup, scenario, worked) * static_cast<double>(scenario.requests));
    counted += scenario.requests;
  });
  return static_cast<double>(blocked) > kPastRoundingErrors * spec.target * static_cast<double>(counted);
}

// The default warm-up grows with the load, and then a higher load counts other requests than the proof is about.
void note_changing_warm_up(const Setup& setup, const LoadBoundSpec& spec, double load) {
  constexpr double kSomewhatHigher = 1.2;
  const std::int64_t warm_up = *spec.scenario_at(0, load).warm_up;
  if (spec.scenario_at(0, std::min(kSomewhatHigher * load, kMaxErlang)).warm_up == warm_up) return;
  setup.notices()->give(
      cat("erlang_bound ", load, " is proved for --warm-up ", warm_up,
          ". The default warm-up grows with the load, so a higher load counts other requests, and may "
          "meet the target by chance; give --warm-up to rule that out"));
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
    if (is_above_target(setup, spec, load, worked)) {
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
    if (above > 0 && (above < kCloseEnough * below || load < kMinErlang)) {
      note_changing_warm_up(setup, spec, above);
      return above;
    }
    if (above == 0 && load > highest) break;
  }
  setup.notices()->give(cat("erlang_bound is left empty, as the bound stays within ", spec.target, " up to ", below,
                            " Erlang; more --requests or a higher --erlang may help"));
  return NAN;
}

}  // namespace eonsim
