// The distances between all nodes are found once, by Dijkstra's algorithm from each node in parallel.
#include "eonsim/network/graph.h"

#include <algorithm>
#include <queue>

#include "eonsim/network/geography.h"
#include "eonsim/support/parallel.h"

namespace eonsim {

Graph::Graph(Network network)
    : network_(std::move(network)), leaving_(nodes()), component_(components(network_)), path_metres_(nodes()) {
  std::vector<std::int64_t> lengths;
  for (const Link& link : network_.links) {
    for (const auto& [tail, head] : {std::pair(link.from, link.to), std::pair(link.to, link.from)}) {
      leaving_[tail].push_back(static_cast<LinkId>(head_.size()));
      head_.push_back(head);
      lengths.push_back(link.metres);
    }
  }
  parallel_for(nodes(), [&](int node) { path_metres_[node] = costs_to(node, lengths); });
}

std::vector<LinkId> Graph::between(int from, int to) const {
  std::vector<LinkId> found;
  std::ranges::copy_if(leaving(from), std::back_inserter(found), [&](LinkId link) { return head(link) == to; });
  std::ranges::sort(found, {}, [&](LinkId link) { return std::pair(metres(link), link); });
  return found;
}

double Graph::distance_km(int from, int to) const {
  const auto& a = network_.nodes[from].place;
  const auto& b = network_.nodes[to].place;
  return std::max(1.0, a && b ? great_circle_km(*a, *b) : static_cast<double>(path_metres(from, to)) / 1000);
}

std::vector<std::int64_t> Graph::costs_to(int target, std::span<const std::int64_t> cost_of_link) const {
  using Entry = std::pair<std::int64_t, int>;
  std::vector<std::int64_t> best(nodes(), kUnreachable);
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
  best[target] = 0;
  frontier.emplace(0, target);
  while (!frontier.empty()) {
    const auto [cost, node] = frontier.top();
    frontier.pop();
    if (cost > best[node]) continue;
    for (const LinkId link : leaving(node)) {
      const std::int64_t further = cost + cost_of_link[link];
      if (further >= best[head(link)]) continue;
      best[head(link)] = further;
      frontier.emplace(further, head(link));
    }
  }
  return best;
}

}  // namespace eonsim
