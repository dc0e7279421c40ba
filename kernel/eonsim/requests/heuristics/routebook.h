// The routes that mscl and adaptive watch: the first few candidates of every pair. Both weigh a channel by what it
// would take from those.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/network/paths.h"

namespace eonsim {

// Pairs whose routes cross the same links form one group.
struct Routebook {
  // Refuses, in the heuristic's name, if its main tables, of `bytes_per_route`, would add up to too much.
  Routebook(const PathSet& paths, int per_group, const char* heuristic, std::size_t bytes_per_route);

  int groups() const { return static_cast<int>(pairs_in_group.size()); }
  int routes() const { return static_cast<int>(path_of_route.size()); }
  std::span<const LinkId> links(int route) const {
    return std::span(link_of_hop)
        .subspan(first_hop_of_route[route], first_hop_of_route[route + 1] - first_hop_of_route[route]);
  }

  std::vector<int> group_of_pair;  // −1 without a candidate
  std::vector<int> pairs_in_group;
  std::vector<std::uint32_t> path_of_route;  // group by group; one with too few candidates repeats its last
  // A copy of the routes' links, which lie far apart in the PathSet.
  std::vector<std::uint32_t> first_hop_of_route = {0};
  std::vector<LinkId> link_of_hop;
};

}  // namespace eonsim
