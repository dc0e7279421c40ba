// The cheapest path to one target from every node, where a link may cost differently in each direction. Detours and
// disjoint pairs are both found on such costs, which Yen's search does not allow.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "eonsim/network/graph.h"

namespace eonsim {

// A link's length, with a unit added so that fewer hops break a tie and no cost is zero.
std::int64_t cost_by_length(const Graph& graph, LinkId link);

class CheapestPaths {
 public:
  // A link that costs kUnreachable is not used.
  CheapestPaths(const Graph& graph, int target, const std::function<std::int64_t(LinkId)>& cost_of_link);

  // The cost from each node to the target, or kUnreachable.
  const std::vector<std::int64_t>& cost_of_node() const { return cost_of_node_; }
  // The links from the source to the target, or none if there is no path.
  std::vector<LinkId> from(int source) const;

 private:
  const Graph* graph_;
  int target_;
  std::vector<std::int64_t> cost_of_reversed_link_;
  std::vector<std::int64_t> cost_of_node_;
};

}  // namespace eonsim
