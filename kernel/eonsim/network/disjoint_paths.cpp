// Suurballe's method. It finds the shortest path, and then a second one that may run back along the first, which
// undoes that part of it. The links that are left over form two disjoint paths.
#include "eonsim/network/disjoint_paths.h"

#include <algorithm>
#include <cassert>
#include <set>
#include <utility>

#include "eonsim/network/cheapest_paths.h"

namespace eonsim {
namespace {

// Takes the links of one path out of the set.
std::vector<LinkId> extract_path(const Graph& graph, int from, int to, std::set<LinkId>& links) {
  std::vector<LinkId> path;
  for (int node = from; node != to; node = graph.head(path.back())) {
    const auto onward = std::ranges::find_if(graph.leaving(node), [&](LinkId link) { return links.contains(link); });
    assert(onward != graph.leaving(node).end());
    links.erase(*onward);
    path.push_back(*onward);
  }
  return path;
}

}  // namespace

bool share_link(std::span<const LinkId> one, std::span<const LinkId> other) {
  return std::ranges::find_first_of(one, other, [](LinkId a, LinkId b) { return a / 2 == b / 2; }) != one.end();
}

std::vector<std::vector<LinkId>> disjoint_pair(const Graph& graph, int from, int to) {
  const CheapestPaths shortest(graph, to, [&](LinkId link) { return cost_by_length(graph, link); });
  const std::vector<LinkId> first = shortest.from(from);
  std::set<LinkId> used(first.begin(), first.end());

  // A link's reduced cost is what taking it adds to the shortest path, and so is never negative.
  const auto reduced_cost = [&](LinkId link) -> std::int64_t {
    if (used.contains(link) || !graph.reaches(graph.head(link), to)) return kUnreachable;
    if (used.contains(link ^ 1)) return 0;
    const std::vector<std::int64_t>& to_target = shortest.cost_of_node();
    return cost_by_length(graph, link) + to_target[graph.head(link)] - to_target[graph.head(link ^ 1)];
  };
  const std::vector<LinkId> second = CheapestPaths(graph, to, reduced_cost).from(from);
  if (second.empty()) return {};
  for (const LinkId link : second) {
    const bool undoes_first = used.erase(link ^ 1) > 0;
    if (!undoes_first) used.insert(link);
  }

  std::vector<std::vector<LinkId>> both(2);
  for (std::vector<LinkId>& path : both) path = extract_path(graph, from, to, used);
  std::ranges::sort(both, {}, [&](const std::vector<LinkId>& path) {
    std::int64_t cost = 0;
    for (const LinkId link : path) cost += cost_by_length(graph, link);
    return std::pair(cost, path);
  });
  return both;
}

}  // namespace eonsim
