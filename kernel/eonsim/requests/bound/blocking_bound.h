// The share of a run's own requests that any algorithm must block on the same candidates, even one that knows the
// future, refuses requests or moves light-paths (docs/reference/bounds.md).
#pragma once

#include <functional>

#include "eonsim/requests/world.h"

namespace eonsim {

// The world must have neither cuts nor admission rules, and its heuristic plays no part. `alive` is called now and
// then, and may throw to stop the work.
double blocking_bound(const RequestWorld& world, const std::function<void()>& alive = [] {});

}  // namespace eonsim
