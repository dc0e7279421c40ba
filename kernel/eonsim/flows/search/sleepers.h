// A sleeper is a blocked pair, whose search need not be made again until a release may have helped it. Each release is
// tested against all sleepers at once, in a table with a row for each link and a bit for each of their candidates.
//
// A release helps a candidate only if that crosses a released link, and if on each of its links the narrowest channel
// could overlap the released slices. A transposed copy of the spectrum says which links are unusable there.
//
//                       sleeper A   sleeper B
//   candidate           0 1 2       0 1 2
//   link 3, released    1 0 1       0 1 1
//   link 5, unusable    1 0 0       0 1 0
//   link 8, unusable    0 1 0       0 0 1
//   helped              0 0 1       0 0 0      A is woken, and only its candidate 2 is searched again
//
// Cold links share one row and are never unusable, so a sleeper may be woken in vain. None that is helped sleeps on.
#pragma once

#include <cstdint>
#include <vector>

#include "eonsim/flows/search/due_pairs.h"
#include "eonsim/network/paths.h"
#include "eonsim/support/aligned.h"

namespace eonsim {

class Spectrum;

// A part of the table, with a slot for each block of a sleeper's candidates. A Mask has a bit for each of those.
template <class Mask>
struct alignas(64) SleeperPage {
  static constexpr int kSlots = sizeof(Mask) == 1 ? 64 : 32;

  Mask crossings[kRanks][kSlots];
  Mask candidates[kSlots];  // none in a free slot, whose crossings are left as they were
  std::uint32_t block[kSlots];
  int pair[kSlots];
  std::uint64_t taken;  // a bit for each slot
};

// What the kernels of sleepers_simd.h work on.
struct SleeperTable {
  // They read and write the columns in rounds, of at most this many.
  static constexpr int kColumnsPerRound = 12;

  // For each slice, a bit for each hot link on which it is free. There are empty columns on both sides of the band.
  std::uint64_t* column_of_slice;
  const void* pages;
  int page_count;
  int sleeping_blocks;
  std::uint32_t* hopeless_of_block;
  const DueBits* due;  // woken pairs are marked here
};

class Sleepers {
 public:
  Sleepers(const PathSet& paths, const DuePairs& due, SleeperTable& table);

  // Forgets all sleepers, and transposes the spectrum.
  void follow(const Spectrum& spectrum);
  // The candidates that have no room even for the narrowest channel. There are none in a block that does not sleep.
  std::uint32_t hopeless(std::uint32_t block) const { return hopeless_of_block_[block]; }
  // A block that sleeps already keeps its slot.
  void enter(int pair, std::uint32_t block, std::uint32_t candidates, std::uint32_t hopeless) {
    hopeless_of_block_[block] = hopeless;
    if (slot_of_block_[block] == kAwake) take_slot(pair, block, candidates);
  }
  void leave(std::uint32_t block);

 private:
  static constexpr int kAwake = -1;

  void take_slot(int pair, std::uint32_t block, std::uint32_t candidates);
  template <class Mask>
  void take_slot(Aligned<SleeperPage<Mask>>& pages, int pair, std::uint32_t block, std::uint32_t candidates);

  const PathSet& paths_;
  SleeperTable& table_;
  std::vector<std::uint64_t> columns_;
  std::vector<std::uint32_t> hopeless_of_block_;
  std::vector<int> slot_of_block_;  // counted over all pages
  // Only one of the two is used, by the size of the blocks.
  Aligned<SleeperPage<std::uint8_t>> short_pages_;
  Aligned<SleeperPage<std::uint32_t>> long_pages_;
};

}  // namespace eonsim
