// The noise of live light-paths, with no tables and nothing kept between calls.
#pragma once

#include <vector>

#include "eonsim/requests/request_run.h"

namespace eonsim::naive {

// The noise of the last of these light-paths among the others, span by span from the formulas.
double noise(const RequestWorld& world, const std::vector<Placement>& placements);

}  // namespace eonsim::naive
