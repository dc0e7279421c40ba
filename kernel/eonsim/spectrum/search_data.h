// The plain data that the spectrum's vector kernels work on, and the table of those kernels. Code for every instruction
// set includes this, so its few functions are always inlined and leave no shared copy.
#pragma once

#include <cstdint>

#include "eonsim/network/paths.h"

namespace eonsim {

inline constexpr int kLineWords = 8;  // the words of a cache line

// One row of bits per link. Rows are whole cache lines, with zeros past the band.
struct Plane {
  std::uint64_t* bits;
  int stride;  // in words
};

// A spectrum's two planes. With a narrowest channel of one slice they are one and the same.
struct SpectrumPlanes {
  [[gnu::always_inline]] Plane free() const { return {free_bits, stride}; }
  [[gnu::always_inline]] Plane starts() const { return {start_bits, stride}; }

  std::uint64_t* free_bits;   // 1 where a slice is free
  std::uint64_t* start_bits;  // 1 where the narrowest channel could start: most tests then need no shift
  // The starts again, with word w of all links side by side, to test every link at the same slices. It may be null.
  std::uint64_t* columns;
  int stride;         // of a row, in words
  int narrowest;      // the least width that a Searcher looks for, or 0 without one
  int column_length;  // the number of links, rounded up to a multiple of 32
};

// Up to kBlock of a pair's candidates.
struct Block {
  std::uint32_t path;  // the first of them
  int count;
};

// A candidate's position in its block and its channel; the position is −1 if nothing fits.
struct Fit {
  int position;
  std::int16_t first = 0;
  std::int16_t width = 0;
};

inline constexpr unsigned kRememberedReleases = 64;

// A channel that was freed on a path.
struct Release {
  const LinkId* links;
  int hops;
  std::uint16_t first;
  std::uint16_t width;
};

// What a release can have changed, as masks of links.
struct Opening {
  std::int32_t freed[kMaskedLinks / 32];
  std::int32_t unusable[kMaskedLinks / 32];  // no channel over the released slices fits there
};

// What is known of a block's candidates. Their ceilings follow this in memory, and then each word of their link
// masks, all in rows of `block_lanes`: one stretch of memory is all that a failing search reads.
struct alignas(32) Ceilings {
  [[gnu::always_inline]] Mbps* rates() const { return reinterpret_cast<Mbps*>(const_cast<Ceilings*>(this + 1)); }
  [[gnu::always_inline]] std::int32_t* masks(int block_lanes) const { return rates() + block_lanes; }

  std::uint64_t releases;  // the spectrum's count of releases when the ceilings were last brought up to date
  std::uint32_t valid;     // a bit for each candidate whose ceiling held at that time
  Block block;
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
  std::int64_t hints_tested = 0;  // releases against ceilings, or obstacles
  std::int64_t paths_pruned = 0;
  std::int64_t paths_searched = 0;
};

// What a search uses, other than the spectrum. The constant arrays are a PathSet's.
struct SearchTables {
  const std::uint32_t* first_hop_of_path;
  const std::uint8_t* format_of_path;
  const LinkId* link_of_hop;
  const std::uint32_t* sharers_of_hop;
  const ShortPath* short_paths;
  int mask_words;
  int block_lanes;  // 8, 16 or kBlock
  const Modulation* formats;
  int slices;
  int guard;
  SearchCounts* counts;

  const Opening* openings = nullptr;  // of the latest releases, in a ring
  std::uint64_t releases = 0;
};

// Drops the ceilings that releases may have lifted, and returns the candidates that no ceiling rules out.
using OpenCandidates = std::uint32_t (*)(const SearchTables& tables, Mbps rate, Ceilings& known);

// The kernels for rows of one length. For short rows that length is a constant, so that a row stays in registers.
struct RowKernels {
  // The indices of `toggle`.
  static constexpr int kOccupy = 0;
  static constexpr int kRelease = 1;

  // The lowest start of `width` slices that are free on all links, or −1.
  int (*first_fit)(const SpectrumPlanes& rows, const LinkId* links, int hops, int width);
  // Every such start, as a row.
  void (*starts)(const SpectrumPlanes& rows, const LinkId* links, int hops, int width, std::uint64_t* out);
  bool (*is_free)(const SpectrumPlanes& rows, const LinkId* links, int hops, int first, int width);
  // Occupies a free channel, or releases an occupied one.
  void (*toggle[2])(const SpectrumPlanes& rows, const LinkId* links, int hops, int first, int width);
  // Does either, on a path of up to RowsOfPath::kHops links in a spectrum of one plane.
  void (*flip)(Plane plane, const RowsOfPath& path, unsigned first, unsigned width);
  void (*find_opening)(const SpectrumPlanes& rows, const Release& release, Opening& opening);
  OpenCandidates (*open_candidates_for)(int mask_words, int block_lanes);
  // First-fit over a block. The kernels at index 1 also count their work.
  Fit (*scan_and_remember[2])(const SpectrumPlanes& rows, const SearchTables& tables, Mbps rate, Ceilings& known,
                              std::uint32_t open);
  Fit (*search_past_obstacles[2])(const SpectrumPlanes& rows, const SearchTables& tables, Mbps rate, Obstacles& known);
};

}  // namespace eonsim
