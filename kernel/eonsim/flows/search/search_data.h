// The plain data that the search's vector kernels work on, and the table of those kernels.
#pragma once

#include <cstdint>

#include "eonsim/flows/search/gap_bounds.h"
#include "eonsim/flows/search/sleepers.h"
#include "eonsim/spectrum/row_kernels.h"
#include "eonsim/support/divisor.h"
#include "eonsim/support/limits.h"

namespace eonsim {

// A candidate's position in its block and its channel; the position is −1 if nothing fits.
struct Fit {
  int position;
  std::int16_t first = 0;
  std::int16_t width = 0;
};

// A format, arranged so that a channel's width takes no division.
struct FormatWidths {
  Divisor transponder_rate;
  int transponder_slices = 0;
  Mbps narrowest_capacity = 0;  // of the narrowest channel of any format; 0 if this one needs more slices
};

// How to find windows of free slices by samples (see BitRow::starts_of).
struct Sampling {
  static constexpr int kRounds = 3;
  static constexpr int kMostReach = 33;

  int reach;  // the greatest width that kRounds shifts within words can find
  int shifts_of_width[kMostReach + 1][kRounds];
};

// What searches on both small and large networks need.
struct ScanTables {
  Plane plane;
  int slices;
  int guard;
  int narrowest;  // the width of the narrowest channel
  const LinkId* link_of_hop;
  FormatWidths formats[kMaxFormats];
};

// All that the search on a network with ranked links works on.
struct SearchTables : ScanTables {
  const std::uint8_t* rank_of_link;
  SleeperTable sleepers;
  Sampling sampling;
  GapBounds bounds;
};

// What is known of one block of a pair's candidates, for as long as the spectrum does not change.
struct BlockSearch {
  alignas(32) std::uint8_t tightness[Selectors::kRowBytes];
  const RankedPath* paths;
  const std::uint8_t* selectors;
  std::uint32_t viable;   // the candidates that may have room for the narrowest channel
  std::uint32_t allowed;  // those of them that the gap bounds allowed for the latest rate
  Fit narrowest;          // first-fit for the narrowest channel
  Mbps narrowest_serves;  // that is the answer up to this rate; if there is no such channel, for every rate
};

// Up to kBlock of a pair's candidates.
struct Block {
  std::uint32_t path;  // the first of them
  int count;
};

// These links have no room in common for even the narrowest channel, which rules out the candidates in `covers`.
// It is only a hint, and is tested again before each use.
struct Obstacle {
  static constexpr int kLinks = 6;
  std::uint32_t covers;
  LinkId links[kLinks];  // the last is repeated as needed
};
static_assert(sizeof(Obstacle) == 16);  // four to a cache line

// The obstacles that are known for one block.
struct alignas(32) Obstacles {
  static constexpr int kMost = 7;
  Block block;
  Obstacle list[kMost];  // up to the first that covers nothing
};

// The work that searches have done.
struct SearchCounts {
  std::int64_t filter_tests = 0;  // releases against pages of sleepers, blocks against gap bounds, and obstacles
  std::int64_t paths_pruned = 0;
  std::int64_t paths_searched = 0;
};

// All that the search on a large network works on. The arrays are a PathSet's.
struct ObstacleTables : ScanTables {
  const std::uint32_t* first_hop_of_path;
  const std::uint8_t* format_of_path;
  const std::uint32_t* sharers_of_hop;
  SearchCounts* counts;  // may be null
};

// The kernels for rows of one length and blocks of one size.
struct SearchKernels {
  // Both keep the gap bounds and the transposed spectrum. A release also wakes the sleepers that it may help.
  void (*occupy)(SearchTables& tables, const RankedPath& path, int first, int width);
  void (*release)(SearchTables& tables, const RankedPath& path, int first, int width);
  // Finds the block's narrowest channel, and rules out the candidates before it. If there is one, it finds the
  // tightness.
  void (*prepare_block)(const SearchTables& tables, BlockSearch& block);
  // First-fit in a block that has been prepared.
  Fit (*search_block)(const SearchTables& tables, BlockSearch& block, Mbps rate);
  Fit (*search_past_obstacles)(const ObstacleTables& tables, Mbps rate, Obstacles& known);
};

}  // namespace eonsim
