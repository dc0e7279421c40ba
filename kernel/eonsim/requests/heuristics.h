#pragma once

#include <string_view>

#include "eonsim/plugins.h"

namespace eonsim {

// The built-in ways to place a Poisson request, by a name that --heuristic accepts.
const Heuristic& heuristic_named(std::string_view name);

}  // namespace eonsim
