#pragma once

#include "cli/session.h"

namespace eonsim {

// Makes the scenario's run for poisson's --trace and --spectrum-plot, if either is given.
void inspect_requests(const Session& session, const PoissonScenario& scenario);

}  // namespace eonsim
