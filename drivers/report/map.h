#pragma once

#include "eonsim/network/roles.h"
#include "report/figure.h"

namespace eonsim {

// With roles, DCs are marked and each client is joined to its first DC. Nodes without any place lie on a circle.
Figure map_figure(const Network& network, const Roles* roles);

}  // namespace eonsim
