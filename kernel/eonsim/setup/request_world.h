// From a scenario of the request model to its world, which is all that never changes in a run.
#pragma once

#include <memory>

#include "eonsim/requests/world.h"
#include "eonsim/settings/warm_up.h"
#include "eonsim/setup/setup.h"
#include "eonsim/setup/specs.h"

namespace eonsim {

// Fills in all defaults. The warm-up follows the band's width, which under --link-slices only the network can tell.
PoissonScenario with_defaults(const Setup& setup, PoissonScenario scenario, WarmUpRule rule = WarmUpRule::kSteadyState);

// These take a scenario with its defaults. The first checks it without building any path, and so leaves the limits on
// the tables of mscl, adaptive and shared protection to the run.
void check_scenario(const Setup& setup, const PoissonScenario& scenario);
std::shared_ptr<const RequestWorld> make_world(const Setup& setup, const PoissonScenario& scenario);
std::shared_ptr<const RequestWorld> make_world(const Setup& setup, const RequestWorldSpec& spec);

}  // namespace eonsim
