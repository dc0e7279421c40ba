// Reads the outages of links, nodes and DCs that --failures lists.
#pragma once

#include <vector>

#include "eonsim/formats/text/read_context.h"
#include "eonsim/network/outages.h"

namespace eonsim {

// A table of start, end, kind, from and to. `is_dc` is empty in a model without DCs.
// Times that have a unit are converted to the model's own, which lasts `unit_hours`.
std::vector<Outage> read_failures(Lines lines, ReadContext& context, const Graph& graph, const std::vector<bool>& is_dc,
                                  double unit_hours = 1);

}  // namespace eonsim
