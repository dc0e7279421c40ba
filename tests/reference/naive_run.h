#pragma once

#include "eonsim/flows/state.h"

namespace eonsim::naive {

// A run of TDRSA and the scenario's policy, with perfect forecasts. It takes only paths and roles from the world.
// It gives bbp, unserved, blocked_pairs and relocations.
Metrics simulate(const Scenario& scenario, const World& world);

// The same requests as simulate_poisson(), on a heap and a flag for each slice.
PoissonMetrics simulate(const PoissonScenario& scenario, const PathSet& paths);

}  // namespace eonsim::naive
