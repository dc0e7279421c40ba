// From a scenario of the paper's model to its world, which is all that never changes in a run. The scenarios here have
// their defaults filled in.
#pragma once

#include <memory>

#include "eonsim/flows/flow_run.h"
#include "eonsim/setup/setup.h"
#include "eonsim/setup/specs.h"

namespace eonsim {

// Sets the number of DCs to that of --dc-nodes. Otherwise a default that is too many for the network is lowered, unless
// the user has given that same number.
Scenario fit_to_network(const Setup& setup, Scenario scenario, bool dcs_are_given = false);

std::shared_ptr<const Roles> get_roles(const Setup& setup, const RolesSpec& spec);
std::shared_ptr<const Traffic> make_traffic(const Setup& setup, const FlowTrafficSpec& spec);
// Runs on the same traffic share these, and so fit each forecast once.
std::shared_ptr<const Forecasts> get_forecasts(const Setup& setup, const ForecastSpec& spec);

// Refuses whatever make_world() would, without building any path.
void check_scenario(const Setup& setup, const Scenario& scenario);
FlowWorld make_world(const Setup& setup, const Scenario& scenario);
FlowWorld make_world(const Setup& setup, const FlowWorldSpec& spec);
// A run that shares no forecast with any other, so that its time is its own.
FlowRun make_run(const Setup& setup, const Scenario& scenario, Profile* profile = nullptr);

}  // namespace eonsim
