// A check of a whole run of requests against itself. Builds with assertions make it once for each batch of requests.
#pragma once

#include "eonsim/network/outages.h"
#include "eonsim/requests/control_plane.h"

namespace eonsim {

// Whether the spectrum holds the live connections, their backups and the cut links, each slice once, and nothing else;
// and whether the counts of slices and regenerators agree. All departures up to `now` are done. `outages` may be null.
bool is_consistent(const ControlPlane& plane, double now, const Outages* outages);

}  // namespace eonsim
