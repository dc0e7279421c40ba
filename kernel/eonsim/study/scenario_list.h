// Runs a program's own list of scenarios, as simulate_all() does. No flags describe such a list, since it may hold
// plug-ins and networks that were built in code, so it cannot be stored.
#pragma once

#include <vector>

#include "eonsim/setup/setup.h"

namespace eonsim {

// Each scenario has its defaults, and is run on its seed and the following ones. The results go by scenario, then seed.
std::vector<std::vector<Metrics>> run_list(const Setup& setup, const std::vector<Scenario>& scenarios,
                                           int replications);
std::vector<std::vector<PoissonMetrics>> run_list(const Setup& setup, const std::vector<PoissonScenario>& scenarios,
                                                  int replications);

}  // namespace eonsim
