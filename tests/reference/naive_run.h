#pragma once

#include "eonsim/flows/state.h"
#include "eonsim/requests/world.h"

namespace eonsim::naive {

// A run of TDRSA and the scenario's policy, with perfect forecasts. It takes only paths and roles from the world.
// It gives bbp, unserved, blocked_pairs and relocations.
Metrics simulate(const Scenario& scenario, const World& world);

// The same drawn requests as a RequestRun, on a heap and a flag for each slice. Of the world it takes the candidates,
// the band, the sizes and the odds of pairs.
PoissonMetrics simulate(const PoissonScenario& scenario, const RequestWorld& world);

}  // namespace eonsim::naive
