// Makes runs of the paper's model that differ only in how they relocate. They share one history, and so one state, for
// as long as their decisions agree, and it is forked where they part.
#pragma once

#include <functional>
#include <span>

#include "eonsim/setup/setup.h"

namespace eonsim {

// A scenario's position among those given, and its result.
using FinishedScenarios = std::vector<std::pair<std::size_t, Metrics>>;

// `report` is called, from any thread, whenever a history ends. `worked` hears now and then of the work since its last
// call, in runs. Returns the iterations simulated. A run's `seconds` is its share of the histories that it was in.
std::int64_t run_together(const Setup& setup, std::span<const Scenario> scenarios,
                          const std::function<void(const FinishedScenarios&)>& report,
                          const std::function<void(double runs)>& worked = {});

}  // namespace eonsim
