#pragma once

#include <vector>

#include "eonsim/formats/text/lines.h"
#include "eonsim/network/modulation.h"

namespace eonsim {

// A CSV with a row for each format: gbps and reach_km of one transponder, and its slices if they are not 3.
std::vector<Modulation> read_modulations(Lines lines);

}  // namespace eonsim
