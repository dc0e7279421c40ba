// The candidate paths of all pairs. They lie in flat arrays that are named after their index, so that a search walks
// through memory in order: a pair has a range of paths, and a path has a range of hops. Pair i · nodes + j runs from
// node i to node j. Each model's inner loop also gets the paths in a layout of its own.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "eonsim/network/candidates.h"
#include "eonsim/network/ranked_paths.h"

namespace eonsim {

// The paths first … past − 1.
struct PathRange {
  [[gnu::always_inline]] int size() const { return static_cast<int>(past - first); }

  std::uint32_t first;
  std::uint32_t past;
};

// A path for the request loop, which finds each link's row of the spectrum without a multiplication, and without a loop
// whose end could be mispredicted.
struct RowsOfPath {
  static constexpr int kHops = 8;
  std::uint16_t eightfold_links[kHops];  // the last is repeated as needed
  int regenerators;
  std::uint16_t hops;
  std::uint8_t format;
};

// Which of a PathSet's optional arrays are filled.
enum class PathLayout : std::uint8_t {
  kRanked,   // flows: ranked
  kSharers,  // flows on a large network: sharers_of_hop
  kRows,     // requests: rows_of_path
  kPlain,    // requests on a large network: none
};

class PathSet {
 public:
  PathSet(const Graph& graph, CandidateRules rules);

  const CandidateRules& rules() const { return rules_; }
  PathLayout layout() const { return layout_; }
  bool is_large() const { return directed_links > kMostRankedLinks; }
  int pairs() const { return nodes * nodes; }

  // A pair's candidates are its own, unless it has a detour at present.
  PathRange candidates(int pair) const { return candidates_of_pair[pair]; }
  int count(int pair) const { return candidates(pair).size(); }
  PathRange own_candidates(int pair) const { return {first_path_of_pair[pair], first_path_of_pair[pair + 1]}; }
  // Whether noise rules out every path that the pair would have had.
  bool is_infeasible(int pair) const { return infeasible_of_pair[pair] != 0; }

  // The detours come after this many paths.
  std::uint32_t own_paths() const { return first_path_of_pair.back(); }
  int pair_of(std::uint32_t path) const;
  // The candidates that a path is one of, or was one of before a detour began or ended.
  PathRange candidates_around(std::uint32_t path) const;
  // With a shared spectrum, these are the links that hold it, whichever way the path crosses them.
  std::span<const LinkId> links(std::uint32_t path) const {
    assert(path + 1 < first_hop_of_path.size());
    return {link_of_hop.data() + first_hop_of_path[path], link_of_hop.data() + first_hop_of_path[path + 1]};
  }
  // The request loop has a path's rows in the cache, so this takes the number from those if it can.
  int hops(std::uint32_t path) const {
    return layout_ == PathLayout::kRows ? rows_of_path[path].hops : static_cast<int>(links(path).size());
  }

  FormatLimit format_limit() const { return rules_.format_rule().limit(); }
  // A flow has this one format on the path, and a request may take any of the working ones.
  const Modulation& modulation(std::uint32_t path) const { return formats[format_of_path[path]]; }
  WorkingFormats working_formats(std::uint32_t path) const { return {formats, format_limit(), format_of_path[path]}; }
  // The GSNR that the path's format was chosen by. It is NaN if formats go by their reach.
  double rated_gsnr_db(std::uint32_t path) const {
    return format_limit() == FormatLimit::kSnr ? gsnr_of_path[path] : NAN;
  }
  int narrowest_channel(int guard) const { return std::ranges::min(formats, {}, &Modulation::slices).slices + guard; }

  // Makes this path the pair's only candidate, and gives the pair its own ones back. Only Detours calls them.
  void begin_detour(const Graph& graph, int pair, const std::vector<LinkId>& links);
  void end_detour(int pair) { candidates_of_pair[pair] = own_candidates(pair); }

  int nodes;
  int directed_links;
  int lambda;  // the most candidates that a pair may have
  std::vector<Modulation> formats;

  std::vector<PathRange> candidates_of_pair;
  std::vector<std::uint32_t> first_path_of_pair;  // of its own candidates; the end of the last pair's follows
  std::vector<std::uint8_t> infeasible_of_pair;

  std::vector<std::uint32_t> first_hop_of_path;  // the end of the last path's follows
  std::vector<std::int64_t> metres_of_path;
  std::vector<std::uint8_t> format_of_path;  // the densest that works; for requests, the most demanding
  std::vector<int> regenerators_of_path;
  std::vector<float> gsnr_of_path;  // in dB, if formats go by noise
  static constexpr int kSignatureBits = 64;
  // For protection: bit r % kSignatureBits is set for each row r of Network::links that the path crosses.
  std::vector<std::uint64_t> signature_of_path;
  std::vector<LinkId> link_of_hop;

  RankedPaths ranked;
  std::vector<std::uint32_t> sharers_of_hop;  // the candidates of the same block that cross the hop's link
  std::vector<RowsOfPath> rows_of_path;

 private:
  void collect_candidates(const Graph& graph);
  void append_path(std::span<const LinkId> links);
  void resize_path_arrays();
  void describe_paths(const Graph& graph, PathRange paths);
  void write_rows(std::uint32_t path);
  void find_sharers(PathRange candidates, std::vector<std::uint32_t>& sharers_of_link);

  CandidateRules rules_;
  PathLayout layout_;
  // A detour that comes up again takes its earlier path.
  std::map<std::pair<int, std::vector<LinkId>>, std::uint32_t> path_of_detour_;
  std::vector<int> pair_of_detour_;
};

}  // namespace eonsim
