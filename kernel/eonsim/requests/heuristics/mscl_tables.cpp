// Counts the routes within each path, and the windows in each gap.
#include "eonsim/requests/heuristics/mscl_tables.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <ranges>
#include <utility>

namespace eonsim {
namespace {

// Walks down a tree of the routes from each of the path's links.
std::vector<int> count_routes_within(const PathSet& paths, const Routebook& book) {
  absl::flat_hash_map<std::pair<int, LinkId>, int> children;
  std::vector<int> pairs_ending = {0};
  const auto add = [&](const auto& links, int pairs) {
    int node = 0;
    for (const LinkId link : links) {
      node = children.try_emplace(std::pair(node, link), pairs_ending.size()).first->second;
      pairs_ending.resize(children.size() + 1);
    }
    pairs_ending[node] += pairs;
  };
  for (int route = 0; route < book.routes(); ++route) {
    const auto links = book.links(route);
    add(links, book.pairs_in_group[route]);
    if (links.size() > 1) add(links | std::views::reverse, book.pairs_in_group[route]);  // for a shared spectrum
  }
  std::vector<int> counts(paths.first_path_of_pair.back());
  for (std::uint32_t path = 0; path < counts.size(); ++path) {
    for (auto rest = paths.links(path); !rest.empty(); rest = rest.subspan(1)) {
      int node = 0;
      for (const LinkId link : rest) {
        const auto child = children.find(std::pair(node, link));
        if (child == children.end()) break;
        node = child->second;
        counts[path] += pairs_ending[node];
      }
    }
  }
  return counts;
}

}  // namespace

MsclTables::MsclTables(const RequestWorld& world, int widest, std::size_t bytes_per_route)
    : widest(widest),
      book(*world.paths, 1, "mscl", bytes_per_route),
      routes_within(count_routes_within(*world.paths, book)) {
  for (int gap = 1; gap <= world.spectrum_plan->slices; ++gap)
    capacity.push_back(capacity.back() + std::min(gap, widest));
}

}  // namespace eonsim
