// At each arrival, take the requests that would be present if none had been blocked. The shortfall is a number of them
// that must be missing, since the others would need more than the links have (docs/internals/bounds.md).
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "eonsim/requests/bound/needs.h"

namespace eonsim {

// A request, from its arrival to its departure.
struct Stay {
  double arrival;
  double departure;
  RequestKind kind;
};

// The shortfall at each stay's arrival. The stays are in order of arrival, and each can be carried. Those before
// `first_new` are only there because they are still present, and get none. `alive` is called now and then.
std::vector<int> shortfalls(Needs& needs, std::span<const Stay> stays, int first_new,
                            const std::function<void()>& alive);

}  // namespace eonsim
