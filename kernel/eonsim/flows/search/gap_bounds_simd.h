// Tests a block's candidates against the links' gap bounds (see gap_bounds.h and simd/lanes.h): all at once with a byte
// shuffle, and else one by one.
#pragma once

#include <cstdint>

#include "eonsim/flows/search/search_data.h"
#include "eonsim/simd/shuffles.h"

namespace eonsim {
namespace {

inline int width_for(const ScanTables& tables, int format, Mbps rate) {
  const FormatWidths& widths = tables.formats[format];
  return (widths.transponder_rate.divide(rate - 1) + 1) * widths.transponder_slices + tables.guard;
}

#ifdef EONSIM_HAS_SHUFFLES

// Writes the tightness of each candidate's tightest link, of those that its selectors name. In a short block, one row
// holds four links of each candidate, which candidates_with_room() combines.
template <int kBlockSize>
inline void find_tightness(const GapBounds& bounds, BlockSearch& block) {
  constexpr int kRowsPerGroup = Selectors::kPerGroup * kBlockSize / Selectors::kRowBytes;
  for (int lane = 0; lane < Selectors::kRowBytes; lane += kByteLanes) {
    const std::uint8_t* selectors = block.selectors + lane;
    Bytes tightest(std::int8_t{0});
    for (int group = 0; group < Selectors::kGroups; ++group) {
      const Bytes table = load_table(bounds.tightness_of_rank + group * Selectors::kTableBytes);
      for (int row = 0; row < kRowsPerGroup; ++row) {
        tightest = max(tightest, look_up(table, load_bytes(selectors)));
        selectors += Selectors::kRowBytes;
      }
    }
    store_bytes(block.tightness + lane, tightest);
  }
}

// A bit for each candidate that may have room for the rate.
template <int kBlockSize>
inline std::uint32_t candidates_with_room(const SearchTables& tables, const BlockSearch& block, Mbps rate) {
  const GapBounds& bounds = tables.bounds;
  const Bytes too_tight = load_table(bounds.too_tight[min_of(bounds.rate_step.divide(rate - 1), bounds.last_step)]);
  const std::uint8_t* formats = block.selectors + Selectors::kGroups * Selectors::kPerGroup * kBlockSize;
  std::uint32_t with_room = 0;
  for (int lane = 0; lane < Selectors::kRowBytes; lane += kByteLanes) {
    const Bytes limit = look_up(too_tight, load_bytes(formats + lane));
    with_room |= bytes_below(load_bytes(block.tightness + lane), limit) << lane;
  }
  for (int half = Selectors::kRowBytes / 2; half >= kBlockSize; half /= 2) with_room &= with_room >> half;
  return with_room;
}

#else

template <int kBlockSize>
inline void find_tightness(const GapBounds& /*bounds*/, BlockSearch& /*block*/) {}

// A link with room has a gap that weighs at least as much as the channel, and so has a sum that does.
template <int kBlockSize>
inline std::uint32_t candidates_with_room(const SearchTables& tables, const BlockSearch& block, Mbps rate) {
  constexpr int kHottestHops = 4;
  const GapBounds& bounds = tables.bounds;
  std::uint32_t with_room = 0;
  for (std::uint32_t rest = block.viable; rest != 0; rest &= rest - 1) {
    const int position = __builtin_ctz(rest);
    const RankedPath& path = block.paths[position];
    std::uint64_t least = bounds.sum_of_link[path.links[0]];
    for (int hop = 1; hop < kHottestHops; ++hop) {
      const std::uint64_t sum = bounds.sum_of_link[path.links[hop]];
      least = sum < least ? sum : least;
    }
    const int width = min_of(width_for(tables, path.format, rate), GapBounds::kLongestGap);
    with_room |= static_cast<std::uint32_t>(least >= bounds.weight_of_gap[width]) << position;
  }
  return with_room;
}

#endif

}  // namespace
}  // namespace eonsim
