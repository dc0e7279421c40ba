// The heuristic 'repack' estimates what defragmentation would give: when first-fit finds nothing, it places all
// connections anew. It is no bound, since first-fit with the largest first need not find a packing that exists.
#pragma once

#include <optional>

#include "eonsim/requests/control_plane.h"

namespace eonsim {

// For the next request of the table, which joins this pair. If all fit, the connections move to their new channels,
// and the request's own is returned, still free. Otherwise nothing changes.
std::optional<Channel> repack(ControlPlane& plane, int pair, double now);

}  // namespace eonsim
