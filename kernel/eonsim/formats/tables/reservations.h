// Reads the slices that --reserved closes to traffic.
#pragma once

#include <vector>

#include "eonsim/formats/text/read_context.h"
#include "eonsim/network/graph.h"
#include "eonsim/network/spectrum_plan.h"

namespace eonsim {

// A row of from, to, first and count reserves slices in that direction. `slices` has each directed link's number.
// With `shared_spectrum`, both directions are the even link.
std::vector<ClosedSlices> read_reservations(Lines lines, ReadContext& context, const Graph& graph,
                                            const std::vector<int>& slices, bool shared_spectrum);

}  // namespace eonsim
