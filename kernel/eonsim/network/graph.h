// A network as a directed graph, with the distances between all its nodes. Row r of Network::links gives the directed
// links 2r and 2r + 1, so link / 2 is a link's row and link ^ 1 its reverse.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "eonsim/network.h"

namespace eonsim {

inline constexpr std::int64_t kUnreachable = std::numeric_limits<std::int64_t>::max() / 4;

// The directed link whose spectrum `link` uses. If both directions share one spectrum, it lies at the even number.
constexpr LinkId spectrum_link(LinkId link, bool shared_spectrum) {
  return shared_spectrum ? static_cast<LinkId>(link & ~1U) : link;
}

// A network's directed links, arranged for searching.
class Graph {
 public:
  explicit Graph(Network network);

  const Network& network() const { return network_; }
  int nodes() const { return static_cast<int>(network_.nodes.size()); }
  int links() const { return static_cast<int>(head_.size()); }
  int head(LinkId link) const { return head_[link]; }
  std::int64_t metres(LinkId link) const { return network_.links[link / 2].metres; }
  // The links that leave a node, in rising order of their numbers.
  std::span<const LinkId> leaving(int node) const { return leaving_[node]; }
  // The directed links from one node to the other, shortest first.
  std::vector<LinkId> between(int from, int to) const;

  bool reaches(int from, int to) const { return component_[from] == component_[to]; }
  std::int64_t path_metres(int from, int to) const { return path_metres_[from][to]; }
  // The great circle if both nodes have a place, and else the shortest path, but at least 1 km. This is DIST in
  // docs/reference/model.md.
  double distance_km(int from, int to) const;

  // The least cost between `target` and every node. A link costs the same both ways.
  std::vector<std::int64_t> costs_to(int target, std::span<const std::int64_t> cost_of_link) const;

 private:
  Network network_;
  std::vector<int> head_;
  std::vector<std::vector<LinkId>> leaving_;
  std::vector<int> component_;
  std::vector<std::vector<std::int64_t>> path_metres_;
};

}  // namespace eonsim
