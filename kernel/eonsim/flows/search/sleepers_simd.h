// Keeps the transposed spectrum, and finds the sleepers that a release may help (see sleepers.h and simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/flows/search/search_data.h"
#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

// Columns are handled in rounds of whole registers. One round covers the usual widths, so the loop's end is predicted.
inline constexpr int kColumnRound = kWordLanes >= 2 ? SleeperTable::kColumnsPerRound : 4;

// A round's masks, with all bits set in the words that it is to use.
struct RoundMasks {
  constexpr RoundMasks() {
    for (int k = 0; k < kColumnRound; ++k) words[k] = ~std::uint64_t{0};
  }
  const std::uint64_t* for_count(int count) const { return words + kColumnRound - min_of(count, kColumnRound); }

  std::uint64_t words[2 * kColumnRound]{};
};
inline constexpr RoundMasks kRoundMasks;

inline void flip_columns(std::uint64_t* columns, int width, std::uint64_t hot_links) {
  const Words links(hot_links);
  do {
    const std::uint64_t* masks = kRoundMasks.for_count(width);
    for (int k = 0; k < kColumnRound; k += kWordLanes)
      store(columns + k, load(columns + k) ^ (links & load(masks + k)));
    columns += kColumnRound;
    width -= kColumnRound;
  } while (width > 0);
}

// The hot links on which the narrowest channel may overlap these slices. Only the two ends of each window are tested.
inline std::uint64_t usable_links(const std::uint64_t* column_of_slice, int first, int width, int narrowest) {
  const std::uint64_t* low_ends = column_of_slice + first - (narrowest - 1);
  int windows = width + narrowest - 1;
  Words usable(std::uint64_t{0});
  do {
    const std::uint64_t* masks = kRoundMasks.for_count(windows);
    for (int k = 0; k < kColumnRound; k += kWordLanes)
      usable |= load(low_ends + k) & load(low_ends + k + narrowest - 1) & load(masks + k);
    low_ends += kColumnRound;
    windows -= kColumnRound;
  } while (windows > 0);
  std::uint64_t lanes[kWordLanes];
  store(lanes, usable);
  std::uint64_t all = 0;
  for (const std::uint64_t lane : lanes) all |= lane;
  return all;
}

// A row of a page in registers: a bit for each candidate of each slot.
template <class Mask>
class CandidateBits {
 public:
  static constexpr int kWords = sizeof(Mask) * SleeperPage<Mask>::kSlots / 8;

  explicit CandidateBits(const Mask* row) {
    for (int k = 0; k < kParts; ++k) part_[k] = part_of(row, k);
  }
  void add(const Mask* row) {
    for (int k = 0; k < kParts; ++k) part_[k] |= part_of(row, k);
  }
  void keep(const Mask* row) {
    for (int k = 0; k < kParts; ++k) part_[k] &= part_of(row, k);
  }
  void drop(const CandidateBits& others) {
    for (int k = 0; k < kParts; ++k) part_[k] &= ~others.part_[k];
  }
  bool any() const {
    Words all = part_[0];
    for (int k = 1; k < kParts; ++k) all |= part_[k];
    return any_bit(all);
  }
  // Returns a bit for each word that is not zero.
  unsigned write(std::uint64_t* words) const {
    unsigned nonzero = 0;
    for (int k = 0; k < kParts; ++k) {
      store(words + k * kWordLanes, part_[k]);
      nonzero |= nonzero_lanes(part_[k]) << (k * kWordLanes);
    }
    return nonzero;
  }

 private:
  static constexpr int kParts = kWords / kWordLanes;
  static Words part_of(const Mask* row, int k) {
    return load(reinterpret_cast<const std::uint64_t*>(row) + k * kWordLanes);
  }

  Words part_[kParts];
};

// Marks the pairs of the helped candidates as due. Those candidates are no longer hopeless.
template <class Mask>
inline void wake_helped(const SleeperTable& table, const SleeperPage<Mask>& page, const CandidateBits<Mask>& helped) {
  constexpr unsigned kSlotBits = 8 * sizeof(Mask);
  constexpr std::uint64_t kWholeSlot = (std::uint64_t{1} << kSlotBits) - 1;
  std::uint64_t words[CandidateBits<Mask>::kWords];
  for (unsigned nonzero = helped.write(words); nonzero != 0;) {
    const unsigned word = __builtin_ctz(nonzero);
    const unsigned first_bit = __builtin_ctzll(words[word]) & ~(kSlotBits - 1);
    const unsigned slot = (64 * word + first_bit) / kSlotBits;
    table.hopeless_of_block[page.block[slot]] &= ~(words[word] >> first_bit & kWholeSlot);
    table.due->mark(page.pair[slot]);
    words[word] &= ~(kWholeSlot << first_bit);
    nonzero ^= static_cast<unsigned>(words[word] == 0) << word;
  }
}

template <class Mask>
inline void wake_sleepers(const SleeperTable& table, const RankedPath& released, std::uint64_t unusable) {
  // Most paths have no more hot links than this.
  constexpr int kUsualHops = 4;
  // The hottest links come first, and mostly leave no candidate. So the rest are not looked at unless some is left.
  constexpr int kLinksPerRound = 8;
  const auto* pages = static_cast<const SleeperPage<Mask>*>(table.pages);
  for (const auto* page = pages; page != pages + table.page_count; ++page) {
    if (page->taken == 0) continue;
    // Takes the row of the hottest of some links. If none is left, that is the empty row.
    const auto take_row = [&](std::uint64_t& links) {
      const Mask* row = page->crossings[trailing_zeros(links)];
      links &= links - 1;
      return row;
    };
    std::uint64_t freed = released.hot_links;
    CandidateBits<Mask> helped(page->crossings[released.cold_rank]);
    for (int hop = 0; hop < kUsualHops; ++hop) helped.add(take_row(freed));
    while (freed != 0) helped.add(take_row(freed));
    helped.keep(page->candidates);

    std::uint64_t untested = unusable;
    bool is_any_helped = false;
    do {
      CandidateBits<Mask> ruled_out(take_row(untested));
#pragma GCC unroll 8
      for (int k = 1; k < kLinksPerRound; ++k) ruled_out.add(take_row(untested));
      helped.drop(ruled_out);
      is_any_helped = helped.any();
    } while (is_any_helped & (untested != 0));  // one branch in place of two
    if (is_any_helped) wake_helped(table, *page, helped);
  }
}

}  // namespace
}  // namespace eonsim
