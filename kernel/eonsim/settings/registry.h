// The names that --heuristic, --allocator and --forecast accept, with the built-in ones first. Policies have a
// catalogue of their own.
#pragma once

#include <string>
#include <vector>

#include "eonsim/plugins.h"
#include "eonsim/support/registry.h"

namespace eonsim {

std::vector<std::string> heuristic_names();
std::vector<std::string> allocator_names();
std::vector<std::string> forecaster_names();

// Whether the allocator of this name, built in or not, may interrupt carried traffic.
bool allocator_preempts(const std::string& name);

}  // namespace eonsim
