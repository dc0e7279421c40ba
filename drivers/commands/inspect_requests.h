// The flags --trace and --spectrum-plot of 'poisson', which look inside a run of the request model.
#pragma once

#include "cli/session.h"

namespace eonsim {

// Makes the scenario's run, if either flag is given.
void inspect_requests(const Session& session, const PoissonScenario& scenario);

}  // namespace eonsim
