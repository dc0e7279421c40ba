// The vector kernels, compiled once per instruction set, and the plain data that they work on.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/network/modulation.h"

namespace eonsim {

// One row of bits per link, 1 where a slice is free. Rows are whole cache lines, 0 past the band.
struct Rows {
  std::uint64_t* bits;
  int stride;  // in words
};

// A reason why a search failed: these links have no `width` free slices in common, which rules out the candidates
// in `covers` for every rate above `floor`. It is only a hint, and is tested again before each use.
struct Obstacle {
  static constexpr int kMaxLinks = 10;
  std::uint32_t covers;
  Mbps floor;
  std::uint16_t width;
  std::uint16_t count;
  LinkId links[kMaxLinks];  // unused places repeat the first
};
static_assert(sizeof(Obstacle) == 32);  // two to a cache line

struct SearchCounts {
  std::int64_t obstacles_tested = 0;
  std::int64_t obstacles_learnt = 0;
  std::int64_t paths_pruned = 0;
  std::int64_t paths_searched = 0;
};

// What a search reads, other than the spectrum; the arrays are a PathSet's.
struct SearchTables {
  const std::uint32_t* first_hop_of_path;
  const std::uint8_t* format_of_path;
  const LinkId* link_of_hop;
  const std::uint32_t* sharers_of_hop;
  const Modulation* formats;
  int slices;
  int guard;
  int narrowest;  // channel of any format
  int obstacles_per_block;
  SearchCounts* counts;
};

// A candidate's position in its block and a first slice; the position is −1 if nothing fits.
struct Fit {
  int position;
  int first;
};

// For each band size there is a set in which a row's length is a constant, so that it stays in registers.
struct RowKernels {
  // The lowest start of `width` slices that are free on all links, or −1.
  int (*first_fit)(Rows rows, const LinkId* links, int hops, int width);
  // Every such start, as a row.
  void (*starts)(Rows rows, const LinkId* links, int hops, int width, std::uint64_t* out);
  bool (*is_free)(Rows rows, const LinkId* links, int hops, int first, int width);
  void (*toggle)(Rows rows, const LinkId* links, int hops, int first, int width);
  // First-fit over one block of candidates, from `path` on. Obstacles end at the first that covers nothing.
  using Search = Fit (*)(Rows rows, const SearchTables& tables, std::uint32_t path, int count, Mbps rate,
                         Obstacle* obstacles);
  Search search;
  Search counted_search;
};

// Waves y(t) = height · sin(ω·t + φ), advanced by y(t + 1) = 2·cos ω · y(t) − y(t − 1).
struct WaveBatch {
  const double* height;
  const double* twice_cosine;
  const double* latest;
  double* earlier;  // overwritten with the new values
  int count;
};

// Per pair, all that is needed to book a change that stays within its light-paths.
struct PairBatch {
  const Mbps* flow;
  Mbps* carried;
  Mbps* room;          // spare capacity of the oldest light-path that has any
  Mbps* newest;        // what the newest light-path carries
  const Mbps* linked;  // all ones where those two light-paths are the same
  int count;
  Mbps peak;  // no flow is higher
};

struct PairTotals {
  std::int64_t flow;
  std::int64_t offered;
  int active;
  int unsettled;
};

struct Kernels {
  const char* name;
  RowKernels (*rows)(int words);
  // Writes quantum · round(y + height) for each wave. Returns how far any value was moved by the rounding.
  double (*advance_waves)(const WaveBatch& waves, double quantum, Mbps* rates);
  // Books the changes that it can, and lists the other pairs in rising order.
  PairTotals (*settle_pairs)(const PairBatch& pairs, int* unsettled);
};

// The instruction sets that this build and this CPU both have, best last.
std::vector<std::string> available_isas();

// "auto" is the best available. Refuses any that is not available.
const Kernels& kernels_for(std::string_view isa);

}  // namespace eonsim
