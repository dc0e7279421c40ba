// The map of a network, which can also show its DCs or a value for each link or node.
#pragma once

#include <map>
#include <string>

#include "eonsim/network/roles.h"
#include "report/figure.h"

namespace eonsim {

// A value for some links or nodes, by their numbers, to colour them by.
struct MapHeat {
  std::string label;
  std::map<int, double> of_link = {};
  std::map<int, double> of_node = {};
};

// With roles, DCs are marked and each client is joined to its first DC.
Figure map_figure(const Network& network, const Roles* roles, const MapHeat* heat = nullptr);

}  // namespace eonsim
