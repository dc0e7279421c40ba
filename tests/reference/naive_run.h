// Whole runs of both models, written as plainly as possible. The fast runs must give the same results.
#pragma once

#include "eonsim/flows/state.h"
#include "eonsim/requests/world.h"

namespace eonsim::naive {

// A run of TDRSA and the scenario's policy, with perfect forecasts. Of the world it takes only the graph, the roles,
// the outages, and the candidates' links and GSNR. It gives bbp, unserved, blocked_pairs, relocations and
// outage_unserved.
Metrics simulate(const Scenario& scenario, const FlowWorld& world);

// The same drawn requests as a RequestRun, with a flag for each slice. Of the world it takes only the graph,
// the odds of pairs, and the candidates' links and GSNR.
PoissonMetrics simulate(const PoissonScenario& scenario, const RequestWorld& world);

}  // namespace eonsim::naive
