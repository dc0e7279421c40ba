// Groups the pairs whose first candidates cross the same links.
#include "eonsim/requests/heuristics/routebook.h"

#include <algorithm>
#include <map>

#include "eonsim/support/error.h"

namespace eonsim {

Routebook::Routebook(const PathSet& paths, int per_group, const char* heuristic, std::size_t bytes_per_route)
    : group_of_pair(paths.first_path_of_pair.size() - 1, -1) {
  constexpr std::size_t kMostBytes = std::size_t{2} << 30;
  if (const std::size_t bytes = group_of_pair.size() * per_group * (bytes_per_route + paths.directed_links / 8);
      bytes > kMostBytes)
    refuse_flag("heuristic", heuristic, " would take ", bytes >> 20, " MiB for each run, and the limit is ",
                kMostBytes >> 20, "; reduce the network or --slices");
  std::map<std::vector<int>, int> group_of_key;
  for (int pair = 0; pair < std::ssize(group_of_pair); ++pair) {
    if (paths.count(pair) == 0) continue;
    std::vector<int> key;
    const auto path = [&](int rank) { return paths.first_path_of_pair[pair] + std::min(rank, paths.count(pair) - 1); };
    for (int rank = 0; rank < per_group; ++rank) {
      const auto links = paths.links(path(rank));
      const auto first = key.insert(key.end(), links.begin(), links.end());
      std::sort(first, key.end());
      key.push_back(-1);
    }
    const auto [entry, is_new] = group_of_key.emplace(std::move(key), groups());
    if (is_new) {
      pairs_in_group.push_back(0);
      for (int rank = 0; rank < per_group; ++rank) path_of_route.push_back(path(rank));
    }
    group_of_pair[pair] = entry->second;
    ++pairs_in_group[entry->second];
  }
  for (const std::uint32_t path : path_of_route) {
    link_of_hop.insert(link_of_hop.end(), paths.links(path).begin(), paths.links(path).end());
    first_hop_of_route.push_back(link_of_hop.size());
  }
}

}  // namespace eonsim
