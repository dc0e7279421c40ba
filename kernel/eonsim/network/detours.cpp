#include "eonsim/network/detours.h"

#include <algorithm>
#include <set>

namespace eonsim {
namespace {

// Hops break ties, and keep every cost above zero.
std::int64_t cost_of(const Graph& graph, int link) { return (graph.metres(link) << 16) + 1; }

// The cheapest way to a target from every node, where a link may cost differently each way.
struct Ways {
  // Graph::costs_to() walks away from the target, and so meets each link in reverse.
  template <class Cost>
  Ways(const Graph& graph, int target, const Cost& cost) : graph(&graph), reversed(graph.links()) {
    for (int link = 0; link < graph.links(); ++link) reversed[link ^ 1] = cost(link);
    remaining = graph.costs_to(target, reversed);
    this->target = target;
  }

  // Costs may be zero, so a walk along tight links could circle; this searches them instead.
  std::vector<LinkId> from(int source) const {
    std::vector<int> entry(graph->nodes(), -1);
    std::vector<int> open = {source};
    for (std::size_t k = 0; k < open.size() && entry[target] < 0 && remaining[source] < kUnreachable; ++k) {
      for (const LinkId link : graph->leaving(open[k])) {
        const int next = graph->head(link);
        if (next == source || entry[next] >= 0 || remaining[next] + reversed[link ^ 1] != remaining[open[k]]) continue;
        entry[next] = link;
        open.push_back(next);
      }
    }
    std::vector<LinkId> links;
    for (int node = target; entry[node] >= 0; node = graph->head(entry[node] ^ 1))
      links.insert(links.begin(), entry[node]);
    return links;
  }

  const Graph* graph;
  int target;
  std::vector<std::int64_t> reversed;
  std::vector<std::int64_t> remaining;
};

Ways surviving_ways(const Graph& graph, const Outages& outages, int target) {
  return {graph, target, [&](int link) { return outages.is_cut(link) ? kUnreachable : cost_of(graph, link); }};
}

}  // namespace

std::vector<std::int64_t> surviving_costs(const Graph& graph, const Outages& outages, int target) {
  return surviving_ways(graph, outages, target).remaining;
}

RouteTable find_detours(const Graph& graph, const PathSet& paths, const Outages& outages) {
  RouteTable detours;
  for (int target = 0; outages.any() && target < graph.nodes(); ++target) {
    std::optional<Ways> ways;
    for (int source = 0; source < graph.nodes(); ++source) {
      const int pair = source * graph.nodes() + target;
      std::uint32_t path = paths.first_path_of_pair[pair];
      while (path < paths.first_path_of_pair[pair + 1] && outages.is_cut(paths.links(path))) ++path;
      if (path < paths.first_path_of_pair[pair + 1] || paths.count(pair) == 0) continue;
      if (!ways) ways = surviving_ways(graph, outages, target);
      if (auto links = ways->from(source); !links.empty() && paths.is_usable(graph, links))
        detours[pair] = {std::move(links)};
    }
  }
  return detours;
}

bool share_link(std::span<const LinkId> one, std::span<const LinkId> other) {
  return std::ranges::find_first_of(one, other, [](LinkId a, LinkId b) { return a / 2 == b / 2; }) != one.end();
}

std::vector<std::vector<LinkId>> disjoint_pair(const Graph& graph, int from, int to) {
  const Ways plain(graph, to, [&](int link) { return cost_of(graph, link); });
  const std::vector<LinkId> first = plain.from(from);
  std::set<LinkId> used(first.begin(), first.end());
  // The second path may go back along the first for nothing, which undoes that part. Reduced costs are never negative.
  const std::vector<LinkId> second =
      Ways(graph, to, [&](int link) -> std::int64_t {
        if (used.contains(link) || !graph.reaches(graph.head(link), to)) return kUnreachable;
        return used.contains(link ^ 1)
                   ? 0
                   : cost_of(graph, link) + plain.remaining[graph.head(link)] - plain.remaining[graph.head(link ^ 1)];
      }).from(from);
  if (second.empty()) return {};
  for (const LinkId link : second) {
    if (used.erase(link ^ 1) == 0) used.insert(link);
  }
  std::vector<std::vector<LinkId>> both(2);
  for (std::vector<LinkId>& path : both) {
    for (int node = from; node != to; node = graph.head(path.back()))
      path.push_back(*std::ranges::find_if(graph.leaving(node), [&](LinkId link) { return used.erase(link) > 0; }));
  }
  std::ranges::sort(both, {}, [&](const std::vector<LinkId>& path) {
    std::int64_t cost = 0;
    for (const LinkId link : path) cost += cost_of(graph, link);
    return std::pair(cost, path);
  });
  return both;
}

}  // namespace eonsim
