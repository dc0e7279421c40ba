// Occupies and releases a channel's slices on a path's links, and keeps their gap bounds (see gap_bounds.h and
// simd/lanes.h).
#pragma once

#include <cstdint>
#include <cstring>

#include "eonsim/flows/search/search_data.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

inline std::uint64_t load_word(const std::uint8_t* from) {
  std::uint64_t word;
  std::memcpy(&word, from, sizeof word);
  return word;
}

// Flips up to kLongestGap slices on each link. A word that ends at the channel shows the gap below it, and a word that
// starts there shows the gap above. With words of eight slices, for a channel C:
//
//   row      0 0 1 1 0 1 1 1 C C C C 1 1 0 1 1 1 1 0
//   below    0 0 1 1 0 1 1 1                            3 free slices above its highest busy one
//   above                            1 1 0 1 1 1 1 0    2 free slices below its lowest busy one
//
// A release replaces the gaps of 3 and 2 by one of 3 + 4 + 2, and a set-up does the reverse.
template <bool kReleased>
[[gnu::always_inline]] inline void flip_piece(SearchTables& tables, const std::uint8_t* links, std::size_t hops,
                                              std::size_t first, std::size_t width) {
  const std::size_t end = first + width;
  const std::uint64_t channel = ((std::uint64_t{1} << width) - 1) << first % 8;
  // At the ends of the band, a word may reach into the neighbouring row. These masks leave that out.
  const std::uint64_t band_below = ~(~std::uint64_t{0} >> min_of(first, 63));
  const std::uint64_t band_above = (std::uint64_t{1} << min_of(tables.slices - end, 63)) - 1;

  GapBounds& bounds = tables.bounds;
  const std::size_t row_bytes = 8 * tables.plane.stride;
  std::uint8_t* const first_byte = reinterpret_cast<std::uint8_t*>(tables.plane.bits) + first / 8;
  const std::uint8_t* const end_byte = reinterpret_cast<std::uint8_t*>(tables.plane.bits) + end / 8;
  const std::uint8_t* const rank_of_link = tables.rank_of_link;
  const std::uint8_t* const past = links + hops;
  do {
    const std::size_t link = *links;
    const std::size_t row = link * row_bytes;
    const auto below = leading_zeros(~(load_word(first_byte + row - 7) << (8 - first % 8) & band_below));
    const auto above = trailing_zeros(~(load_word(end_byte + row) >> end % 8 & band_above));
    const std::uint64_t gain =
        bounds.weight_of_gap[below + width + above] - bounds.weight_of_gap[below] - bounds.weight_of_gap[above];
    const std::uint64_t sum = kReleased ? bounds.sum_of_link[link] + gain : bounds.sum_of_link[link] - gain;
    bounds.sum_of_link[link] = sum;
    bounds.tightness_of_rank[rank_of_link[link]] = leading_zeros(sum);
    const std::uint64_t flipped = load_word(first_byte + row) ^ channel;
    std::memcpy(first_byte + row, &flipped, sizeof flipped);
    ++links;
  } while (links != past);
}

// For a channel that is too wide for one piece, or a path that is too long for its record.
template <bool kReleased>
[[gnu::noinline]] void flip_in_pieces(SearchTables& tables, const RankedPath& path, int first, int width) {
  std::uint8_t links[kMostRankedLinks];
  for (int hop = 0; hop < path.hops; ++hop) links[hop] = tables.link_of_hop[path.first_hop + hop];
  for (int done = 0; done < width; done += GapBounds::kLongestGap)
    flip_piece<kReleased>(tables, links, path.hops, first + done, min_of(width - done, GapBounds::kLongestGap));
}

template <bool kReleased>
[[gnu::always_inline]] inline void flip_channel(SearchTables& tables, const RankedPath& path, int first, int width) {
  if (width > GapBounds::kLongestGap || path.hops > RankedPath::kHops) [[unlikely]] {
    flip_in_pieces<kReleased>(tables, path, first, width);
  } else {
    flip_piece<kReleased>(tables, path.links, path.hops, first, width);
  }
}

}  // namespace
}  // namespace eonsim
