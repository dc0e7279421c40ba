// Reads the candidate paths that --routes gives in place of computed ones.
#pragma once

#include "eonsim/formats/text/read_context.h"
#include "eonsim/network/paths.h"

namespace eonsim {

// A table as 'eonsim paths' prints it, or Flex Net Sim's JSON. A pair that is listed in one direction serves both.
RouteTable read_routes(Lines lines, ReadContext& context, const Graph& graph);

}  // namespace eonsim
