// Makes the heuristic mscl, which stands for minimum slot continuity capacity loss.
#pragma once

#include <memory>

#include "eonsim/requests/world.h"

namespace eonsim {

// Takes the channel that destroys the fewest free windows on all pairs' first candidates (docs/reference/requests.md).
std::unique_ptr<StatefulHeuristic> make_mscl(const RequestWorld& world);

}  // namespace eonsim
