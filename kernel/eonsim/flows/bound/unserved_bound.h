// The share of a run's traffic that no allocator can carry on the same candidates (docs/reference/bounds.md).
#pragma once

#include <functional>

#include "eonsim/flows/bound/relaxation.h"

namespace eonsim {

// The world must have no failures, and its allocator plays no part. `alive` is called now and then from any
// thread, and may throw to stop the work.
double unserved_bound(const FlowWorld& world, Clients clients, const std::function<void()>& alive = [] {});

}  // namespace eonsim
