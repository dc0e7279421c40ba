// Tests a block's candidates against the links' gap bounds (see gap_bounds.h and simd/lanes.h). That needs a byte
// shuffle. Without one it would cost what it saves, so those instruction sets say "perhaps" to all.
#pragma once

#include <cstdint>

#include "eonsim/flows/search/search_data.h"
#include "eonsim/simd/shuffles.h"

namespace eonsim {
namespace {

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
inline std::uint32_t candidates_with_room(const GapBounds& bounds, const BlockSearch& block, Mbps rate) {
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

template <int kBlockSize>
inline std::uint32_t candidates_with_room(const GapBounds& /*bounds*/, const BlockSearch& /*block*/, Mbps /*rate*/) {
  return ~0U;
}

#endif

}  // namespace
}  // namespace eonsim
