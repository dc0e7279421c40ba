// Makes the heuristic mscl, which stands for minimum slot continuity capacity loss: Almeida et al., Electronics Letters
// 49(5), 2013. It has two kernels, which make the same choices (docs/internals/fast-requests.md).
#pragma once

#include <memory>

#include "eonsim/requests/world.h"

namespace eonsim {

// Takes the channel that destroys the fewest free windows on all pairs' first candidates (docs/reference/requests.md).
std::unique_ptr<StatefulHeuristic> make_mscl(const RequestWorld& world);

// The same with a given kernel, for windows of up to `widest` slices. That by route takes MsclByRouteBatch::kWidest at
// most.
std::unique_ptr<StatefulHeuristic> make_mscl_by_slice(const RequestWorld& world, int widest);
std::unique_ptr<StatefulHeuristic> make_mscl_by_route(const RequestWorld& world, int widest);

}  // namespace eonsim
