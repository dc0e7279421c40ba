// The candidates as the search of the paper's model reads them, on a network of up to kMostRankedLinks links. Its two
// filters look only at the busiest links, so the links are ranked by the traffic that they can expect. The ranking
// makes the search faster or slower, and never changes an answer.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "eonsim/network/graph.h"
#include "eonsim/support/aligned.h"

namespace eonsim {

class PathSet;

inline constexpr int kMostRankedLinks = 256;  // directed; a network with more is large

// The busiest links are hot, and have the ranks 0 to 63, which fit the bits of a word. A count of trailing zeros gives
// 64 for an empty word, so no link has that rank. All others share the next.
inline constexpr int kHotLinks = 64;
inline constexpr int kNoRank = kHotLinks;
inline constexpr int kColdRank = kNoRank + 1;
inline constexpr int kRanks = kColdRank + 1;

// A pair's candidates are searched in blocks, with a bit for each. If no pair has more than kShortBlock, blocks have
// that size.
inline constexpr int kBlock = 32;
inline constexpr int kShortBlock = 8;

// All that a search or a set-up needs of a path, in half a cache line.
struct alignas(32) RankedPath {
  static constexpr int kHops = 17;

  std::uint64_t hot_links;  // a bit for the rank of each
  std::uint32_t first_hop;  // in PathSet::link_of_hop, for a path of more than kHops links
  std::uint8_t hops;
  std::uint8_t format;
  std::uint8_t cold_rank;     // kColdRank if it has a cold link, and else kNoRank
  std::uint8_t links[kHops];  // busiest first, since those mostly decide; the first is repeated as needed
};

// A byte shuffle looks up 32 bytes at once, but only in a table of 16. So the hottest links form groups of 16 ranks,
// and a block has a selector for each of up to kPerGroup links of each candidate in each group. They lie in the order
// group, link, candidate. A last row gives each candidate's format, and is repeated until it has kRowBytes.
struct Selectors {
  static constexpr int kTableBytes = 16;
  static constexpr int kRowBytes = 32;
  static constexpr int kGroups = 3;
  static constexpr int kPerGroup = 4;
  static constexpr std::uint8_t kNothing = 0x80;  // a shuffle gives 0 for it
};

// Copies share the blocks of the pairs' own candidates, since a run copies its paths whenever a detour comes or goes.
// There may be many more detours than pairs, so a detour has no block of its own. It takes one that selects no link.
class RankedPaths {
 public:
  // Up to block_size() of a pair's present candidates.
  struct BlockView {
    const RankedPath* paths;
    const std::uint8_t* selectors;
    // For each rank, a bit for each candidate that crosses a link of that rank. It is null for a detour.
    const std::uint8_t* crossings;
  };

  RankedPaths() = default;
  // The paths must have their formats already.
  RankedPaths(const Graph& graph, const PathSet& all);
  // Must follow each new detour, in order.
  void add_detour(const PathSet& all, std::uint32_t path);

  int block_size() const { return block_size_; }
  const std::vector<std::uint8_t>& rank_of_link() const { return rank_of_link_; }
  // Blocks are numbered through all pairs. Every pair has at least one, whose number its detours take too.
  std::uint32_t first_block(int pair) const { return first_block_of_pair_[pair]; }
  std::uint32_t blocks() const { return first_block_of_pair_.back(); }
  BlockView block(const PathSet& all, int pair, int index) const;

 private:
  struct Blocks {
    Aligned<RankedPath> paths;
    Aligned<std::uint8_t> selectors;
    std::vector<std::uint8_t> crossings;
  };

  std::size_t selector_bytes() const {
    return Selectors::kGroups * Selectors::kPerGroup * block_size_ + Selectors::kRowBytes;
  }
  std::size_t crossing_bytes() const { return kRanks * block_size_ / 8; }
  RankedPath ranked(const PathSet& all, std::uint32_t path) const;
  void write_candidate(const RankedPath& path, int position, Blocks& blocks, std::size_t number) const;

  int block_size_ = kBlock;
  std::vector<std::uint8_t> rank_of_link_;
  std::vector<std::uint32_t> first_block_of_pair_;  // the end of the last pair's follows
  std::shared_ptr<const Blocks> own_;               // the pairs' blocks, and then one for the detours of each format
  Aligned<RankedPath> detours_;
};

}  // namespace eonsim
