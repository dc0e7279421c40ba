// One search outward from the target gives every node's cost. A path is then traced over the links that keep to it.
#include "eonsim/network/cheapest_paths.h"

#include <algorithm>

namespace eonsim {

std::int64_t cost_by_length(const Graph& graph, LinkId link) {
  constexpr int kBitsOfHops = 16;
  return (graph.metres(link) << kBitsOfHops) + 1;
}

// Graph::costs_to() walks away from the target, and so meets each link in reverse.
CheapestPaths::CheapestPaths(const Graph& graph, int target, const std::function<std::int64_t(LinkId)>& cost_of_link)
    : graph_(&graph), target_(target), cost_of_reversed_link_(graph.links()) {
  for (int link = 0; link < graph.links(); ++link) cost_of_reversed_link_[link ^ 1] = cost_of_link(link);
  cost_of_node_ = graph.costs_to(target, cost_of_reversed_link_);
}

// Costs may be zero, so a simple walk along the cheapest links could circle. A breadth-first search over them cannot.
std::vector<LinkId> CheapestPaths::from(int source) const {
  if (cost_of_node_[source] >= kUnreachable) return {};
  std::vector<int> link_into_node(graph_->nodes(), -1);
  std::vector<int> queue = {source};
  for (std::size_t k = 0; k < queue.size() && link_into_node[target_] < 0; ++k) {
    const int node = queue[k];
    for (const LinkId link : graph_->leaving(node)) {
      const int next = graph_->head(link);
      const bool is_cheapest = cost_of_node_[next] + cost_of_reversed_link_[link ^ 1] == cost_of_node_[node];
      if (next == source || link_into_node[next] >= 0 || !is_cheapest) continue;
      link_into_node[next] = link;
      queue.push_back(next);
    }
  }
  std::vector<LinkId> links;
  for (int node = target_; link_into_node[node] >= 0; node = graph_->head(link_into_node[node] ^ 1))
    links.push_back(link_into_node[node]);
  std::ranges::reverse(links);
  return links;
}

}  // namespace eonsim
