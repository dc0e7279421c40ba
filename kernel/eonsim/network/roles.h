// The roles of the nodes in the paper's model: each either hosts a data centre (DC) or is a client of one.
#pragma once

#include <string_view>
#include <vector>

#include "eonsim/network/graph.h"

namespace eonsim {

// Which nodes host a DC, and how much each node weighs in the traffic model.
struct Roles {
  // `names` is a list with commas; if it is empty, `count` nodes are chosen.
  Roles(const Graph& graph, int count, std::string_view names, bool gdp_per_capita);

  std::vector<double> weight;
  std::vector<int> dcs;  // in node order
  std::vector<bool> is_dc;
  std::vector<int> home;  // a client's first DC; −1 for a DC, and for a node that reaches none
};

}  // namespace eonsim
