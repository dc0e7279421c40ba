// Looks for link weights under which the requests of one moment need the most, against what the links have. Such
// weights lie on the network's tightest cuts. Any weights give a true bound, so nothing here needs to be exact.
#pragma once

#include <span>
#include <vector>

#include "eonsim/requests/bound/needs.h"

namespace eonsim {

// `counts` says how many requests of each kind are present. It gives no weights if those are far from filling a cut.
std::vector<LinkWeights> weights_for_moment(Needs& needs, std::span<const RequestKind> kinds,
                                            std::span<const int> counts);

}  // namespace eonsim
