#pragma once

#include <vector>

#include "eonsim/formats/text/reading.h"
#include "eonsim/network/outages.h"

namespace eonsim {

// A table of start, end, kind, from and to. `is_dc` is empty in a model without DCs.
std::vector<Outage> read_failures(Lines lines, Reading& reading, const Graph& graph, const std::vector<bool>& is_dc);

}  // namespace eonsim
