#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "eonsim/network/graph.h"
#include "eonsim/network/modulation.h"
#include "eonsim/network/yen.h"

namespace eonsim {

// A pair's candidates are searched in blocks of this many, one bit each.
inline constexpr int kBlock = 32;
inline constexpr int kMaskedLinks = 256;  // directed; a network with more is large
// Two lengths of link mask, so that each is a constant. The short one serves most networks of the literature.
inline constexpr int kFewMaskWords = 3;

// A path of a network that is not large, in a form that takes one load and no loop whose end could be mispredicted.
struct alignas(16) ShortPath {
  static constexpr int kHops = 12;
  std::uint8_t links[kHops];  // the last is repeated as needed
  std::uint8_t format;
  bool complete;  // false if the path goes on
};

// The same for the request loop, which finds each link's row without a multiplication.
struct RowsOfPath {
  static constexpr int kHops = 8;
  std::uint16_t eightfold_links[kHops];  // the last is repeated as needed
  int regenerators;
  std::uint16_t hops;
  std::uint8_t format;
};

// The user's own candidates, best first, by pair.
using RouteTable = std::map<int, std::vector<std::vector<LinkId>>>;

struct PathRules {
  PathOrder order = PathOrder::kLength;
  bool shared_spectrum = false;        // both directions of a link get the even link number
  bool transparent = false;            // candidates that need a regenerator are left out
  const RouteTable* routes = nullptr;  // in place of the shortest paths
  bool for_requests = false;
  std::span<const double> noise_of_link = {};  // as in FormatRule; candidates on which no format works are left out
  double margin_db = 0;
  bool disjoint = false;  // a pair of whose shortest paths no two are disjoint gets two more that are
};

// Refuses a network and λ whose paths would not fit in memory, without building any.
void check_path_count(const Network& network, int lambda);

// The candidate paths of all pairs, as flat arrays named after their index. Pair i · nodes + j runs from i to j.
class PathSet {
 public:
  PathSet(const Graph& graph, int lambda, std::vector<Modulation> table, const PathRules& rules = {});

  // With these in place of their pairs' candidates.
  PathSet with_routes(const Graph& graph, const RouteTable& replacements) const;
  // For requests: adds a pair after the real ones, which stands in for one of them with this one candidate.
  int add_stand_in(const Graph& graph, int pair, std::span<const LinkId> route);
  int ends_of(int pair) const { return pair < nodes * nodes ? pair : stood_in_for_[pair - nodes * nodes]; }
  bool is_usable(const Graph& graph, std::span<const LinkId> route) const;

  int count(int pair) const { return static_cast<int>(first_path_of_pair[pair + 1] - first_path_of_pair[pair]); }
  int pair_of(std::uint32_t path) const {
    return static_cast<int>(std::ranges::upper_bound(first_path_of_pair, path) - first_path_of_pair.begin()) - 1;
  }
  std::span<const LinkId> links(std::uint32_t path) const {
    return {link_of_hop.data() + first_hop_of_path[path], link_of_hop.data() + first_hop_of_path[path + 1]};
  }
  // In the paper's model a path has one format. A request may take any that works there.
  bool is_for_requests() const { return rules_.for_requests; }
  const Modulation& modulation(std::uint32_t path) const { return formats[format_of_path[path]]; }
  WorkingFormats working_formats(std::uint32_t path) const { return {formats, format_limit(), format_of_path[path]}; }
  FormatLimit format_limit() const { return format_rule().limit(); }

  int narrowest_channel(int guard) const { return std::ranges::min(formats, {}, &Modulation::slices).slices + guard; }

  bool is_large() const { return directed_links > kMaskedLinks; }
  int mask_words() const {
    if (is_large()) return 0;
    return directed_links <= 32 * kFewMaskWords ? kFewMaskWords : kMaskedLinks / 32;
  }

  int nodes;
  int directed_links;
  int lambda;
  std::vector<Modulation> formats;
  std::vector<std::uint32_t> first_path_of_pair;
  std::vector<std::uint32_t> first_hop_of_path;
  std::vector<std::int64_t> metres_of_path;
  std::vector<std::uint8_t> format_of_path;  // the densest that works; for requests, the most demanding
  std::vector<int> regenerators_of_path;
  std::vector<std::uint64_t> signature_of_path;  // for protection: bit r % 64 for each row r of the network's links
  std::vector<float> gsnr_of_path;               // in dB, if formats go by noise
  std::vector<bool> is_infeasible;               // of each pair, if noise has left any without a candidate
  std::vector<LinkId> link_of_hop;
  std::vector<std::uint32_t>
      sharers_of_hop;  // if it is large: the candidates of the same block that cross the hop's link

  std::vector<ShortPath> short_paths;     // if it is not large, as is the next
  std::vector<std::uint32_t> link_masks;  // mask_words() for each path, with a bit for each of its links

  std::vector<RowsOfPath> rows_of_path;  // in place of those, for requests

 private:
  FormatRule format_rule() const { return {formats, noise_of_link_, rules_.margin_db}; }
  // is_usable(), for links as this set holds them.
  bool works(const Graph& graph, std::span<const LinkId> held) const;
  RouteTable table() const;
  void find_shortest(const Graph& graph);
  void add_disjoint_pairs(const Graph& graph);
  void take(const RouteTable& routes);
  void drop_opaque(const Graph& graph);
  void make_room();
  void list_rows(std::uint32_t path);
  void shorten(std::uint32_t path);
  void find_sharers(int source);
  void describe(const Graph& graph, int first_pair, int past_pair);

  PathRules rules_;  // without what they point to
  std::vector<double> noise_of_link_;
  std::vector<int> stood_in_for_;
};

}  // namespace eonsim
