#pragma once

#include <string>
#include <vector>

#include "eonsim/plugins.h"
#include "eonsim/support/registry.h"

namespace eonsim {

// What --heuristic, --allocator and --forecast accept, the built-in names first. Policies have their catalogue.
std::vector<std::string> heuristic_names();
std::vector<std::string> allocator_names();
std::vector<std::string> forecaster_names();

}  // namespace eonsim
