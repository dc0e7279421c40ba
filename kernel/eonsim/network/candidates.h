// What a pair's candidate paths are. A PathSet holds them for all pairs, and 'eonsim paths' lists them pair by pair, so
// that one pair of a large network comes at once. Both get them from here.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "eonsim/network/graph.h"
#include "eonsim/network/modulation.h"
#include "eonsim/network/yen.h"

namespace eonsim {

// The user's own candidates, best first, by pair.
using RouteTable = std::map<int, std::vector<std::vector<LinkId>>>;

struct CandidateRules {
  FormatRule format_rule() const { return {formats, noise_of_link, margin_db}; }
  // The path's format, length and signal quality.
  FormatRule::Rating rate(const Graph& graph, std::span<const LinkId> links) const;
  // A path is no candidate if no format works on it, or if it needs a regenerator where none are allowed.
  bool is_usable(const Graph& graph, std::span<const LinkId> links) const;
  bool may_drop_paths() const { return no_regenerators || !noise_of_link.empty(); }

  int count = 1;  // λ
  std::vector<Modulation> formats = paper_modulations();
  PathOrder order = PathOrder::kLength;
  std::shared_ptr<const RouteTable> routes = nullptr;  // in place of the shortest paths
  bool for_requests = false;                           // a request may take any format that works, and a flow only one
  bool shared_spectrum = false;
  bool no_regenerators = false;
  bool needs_disjoint_pair = false;        // if no two of a pair's shortest paths are disjoint, two that are get added
  std::vector<double> noise_of_link = {};  // if empty, formats go by their reach
  double margin_db = 0;
};

// Paths one after the other, in two flat arrays.
struct PathList {
  void add(std::span<const LinkId> path);

  std::vector<LinkId> links;
  std::vector<std::uint16_t> hops_of_path;
};

// Finds the candidates that end at one target. The rules and the graph must outlive it.
class CandidateSearch {
 public:
  CandidateSearch(const Graph& graph, const CandidateRules& rules, int target);

  // Appends those from one source, best first, and returns their number. Some may not be usable.
  int find(int source, PathList& found);

 private:
  int add_disjoint_pair(int source, int count, PathList& found) const;

  const Graph* graph_;
  const CandidateRules* rules_;
  int target_;
  std::optional<Yen> shortest_;  // unless the routes are given
};

// Refuses a network and λ whose paths would not fit in memory, without building any.
void check_path_count(const Network& network, int lambda);
// The same, for paths that have so many hops in all.
void check_hop_count(std::int64_t hops);

}  // namespace eonsim
