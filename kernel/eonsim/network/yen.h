// Finds the k shortest paths from which a pair's candidates come. One object serves all sources of a target, so that
// they share its tree of shortest paths and its buffers.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "eonsim/network/graph.h"
#include "eonsim/network/modulation.h"

namespace eonsim {

// kCost takes the paths of kHops, and sorts them by hops over their formats' Gb/s per slice.
enum class PathOrder : std::uint8_t { kLength, kHops, kCost };

// Yen's k shortest simple paths to one target, in the exact order of docs/reference/model.md.
//
// Every spur first gets a lower bound from the target's shortest-path tree, and is searched only when that bound
// comes up. Mostly the tree's own path then avoids the root, and no search is needed; otherwise the tree guides A*.
class Yen {
 public:
  Yen(const Graph& graph, int target, PathOrder order, const FormatRule& rule = {});

  // Appends the paths' links to `links` and their numbers of links to `hops`. Returns how many there are.
  int find(int source, int count, std::vector<LinkId>& links, std::vector<std::uint16_t>& hops);

 private:
  // The best path that follows the accepted path `parent` for `root_hops` links, its root, and then leaves it. While
  // `hops` is 0 the path is not yet known, and `cost` is only a lower bound.
  struct Spur {
    std::int64_t cost = 0;
    int parent = -1;
    int root_hops = 0;
    int start = 0;  // in pool_
    int hops = 0;
  };

  std::span<const LinkId> links_of(const Spur& spur) const { return std::span(pool_).subspan(spur.start, spur.hops); }
  bool comes_after(const Spur& a, const Spur& b) const;
  void sort_by_cost();
  void push(const Spur& spur);
  void branch(int parent);
  bool is_taken(int parent, int root_hops, LinkId link) const;
  int best_exit(int node, int parent, int root_hops) const;
  bool resolve(Spur& spur);
  bool follow_tree(int node);
  std::int64_t search(int origin, const Spur& spur);
  bool trace(int node, int origin, const Spur& spur);

  const Graph& graph_;
  int target_;
  FormatRule rule_;  // for kCost only
  int source_ = 0;
  std::vector<std::int64_t> cost_;       // of each link: the first criterion in the high bits, the second below
  std::vector<std::int64_t> remaining_;  // from each node to the target
  std::vector<LinkId> onward_;           // each node's link towards the target in the tree
  std::vector<LinkId> pool_;             // the links of all paths that were found for this source
  std::vector<Spur> accepted_;
  std::vector<Spur> queue_;  // a heap with the cheapest spur on top

  // A node is on the root, or was reached by the search, if its entry equals stamp_: nothing needs clearing.
  std::uint32_t stamp_ = 0;
  std::vector<std::uint32_t> on_root_;
  std::vector<std::uint32_t> reached_;
  std::vector<std::int64_t> travelled_;
  std::vector<std::pair<std::int64_t, int>> frontier_;
};

}  // namespace eonsim
