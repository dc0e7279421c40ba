// The best that any algorithm could do on a tiny network, found by trying everything. Channels need only fit the links'
// numbers of slices, so no real algorithm does better.
#pragma once

#include <cstdint>
#include <vector>

#include "eonsim/flows/state.h"
#include "eonsim/requests/world.h"

namespace eonsim::exhaustive {

// The least Mb/s that the run's first iteration must lose. If clients may move, each takes any DC.
std::int64_t least_loss(const FlowWorld& world, bool clients_may_move);

// The fewest of the run's counted requests that must be blocked.
int fewest_blocked(const RequestWorld& world);

}  // namespace eonsim::exhaustive
