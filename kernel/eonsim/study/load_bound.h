// The load that no algorithm can pass at a target blocking: one at which the mean of `blocking_bound` over the seeds
// is above the target (docs/reference/bounds.md).
#pragma once

#include <cstdint>
#include <functional>

#include "eonsim/setup/setup.h"

namespace eonsim {

class RequestGrid;

struct LoadBoundSpec {
  // The scenario of a seed, counted from 0, at a load. It has its defaults filled in.
  std::function<PoissonScenario(std::uint64_t seed, double load)> scenario_at;
  std::uint64_t seeds;
  double target;
  double first_load;        // where the search starts
  double carried_load = 0;  // one that some algorithm carries at the target, if that is known
};

// The search over all seeds of one setting of a grid, from that setting's load.
LoadBoundSpec load_bound_spec(const RequestGrid& grid, std::uint64_t setting, double target);

// It is NaN, with a notice, if the bound stays within the target far past the spec's loads. `worked` is as for
// get_bound().
double load_bound(const Setup& setup, const LoadBoundSpec& spec, const std::function<void(double)>& worked = {});

}  // namespace eonsim
