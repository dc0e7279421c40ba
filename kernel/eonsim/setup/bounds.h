// From a scenario of either model to its bound. Scenarios that differ only in their algorithms share one, which is
// worked out once. They have their defaults filled in, and `bound` set.
#pragma once

#include <functional>

#include "eonsim/setup/setup.h"

namespace eonsim {

// `worked`, if given, is called with 0 now and then, and may throw to stop the work.
double get_bound(const Setup& setup, const Scenario& scenario, const std::function<void(double)>& worked = {});
double get_bound(const Setup& setup, const PoissonScenario& scenario, const std::function<void(double)>& worked = {});

}  // namespace eonsim
