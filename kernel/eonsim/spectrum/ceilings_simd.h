// The search on networks of up to kMaskedLinks links (see simd/lanes.h).
//
// A candidate that failed has a ceiling: a rate that it cannot pass. Only a release can lift that, and only if the
// candidate crosses a released link and all its links have room at the released slices. With each candidate's links
// as a bit mask, that test takes a few instructions for a whole block, and it rarely passes.
#pragma once

#include "eonsim/spectrum/scan_simd.h"

namespace eonsim {
namespace {

template <int kParts>
void find_opening(const Rows& rows, int links, const Release& release, Opening& opening) {
  // The starts from which the narrowest channel would overlap the released slices.
  const int first = release.first >= rows.narrowest ? release.first - rows.narrowest + 1 : 0;
  const auto window = Row<kParts>::range(rows.starts(), first, release.first + release.width - first);
  for (int word = 0; 32 * word < links; ++word) {
    std::uint32_t usable = 0;
    for (int link = links - 1 < 32 * word + 31 ? links - 1 : 32 * word + 31; link >= 32 * word; --link) {
      Row<kParts> row = window;
      row.meet(link);
      usable = 2 * usable + (row.any() ? 1 : 0);
    }
    opening.unusable[word] = static_cast<std::int32_t>(~usable);
    opening.freed[word] = 0;
  }
  for (int hop = 0; hop < release.hops; ++hop)
    opening.freed[release.links[hop] / 32] |= static_cast<std::int32_t>(1U << release.links[hop] % 32);
}

template <int kParts, bool kCounted>
Fit search_under_ceilings(const Rows& rows, const SearchTables& tables, Block block, Mbps rate, Ceilings& known) {
  using Masks = Batch<std::int32_t>;
  const Masks zero(0);
  Mbps* const ceilings = tables.ceiling_of_path + block.path;
  std::uint32_t lifted = 0;
  std::uint32_t too_low = 0;
  for (int k = 0; k < block.count; k += kLanes<std::int32_t>)
    too_low |= lane_bits(Masks(rate) > load(ceilings + k)) << k;
  for (; known.releases != tables.releases; ++known.releases) {
    const Opening& opening = tables.openings[known.releases % kRememberedReleases];
    for (int k = 0; k < block.count; k += kLanes<std::int32_t>) {
      Masks crosses = zero;
      Masks barred = zero;
      const std::int32_t* masks = tables.link_masks + block.path + k;
      for (int word = 0; word < tables.mask_words; ++word, masks += tables.mask_stride) {
        crosses |= load(masks) & Masks(opening.freed[word]);
        barred |= load(masks) & Masks(opening.unusable[word]);
      }
      lifted |= (lane_bits(barred == zero) & ~lane_bits(crosses == zero)) << k;
    }
    if constexpr (kCounted) ++tables.counts->hints_tested;
  }
  known.valid &= ~lifted;
  const std::uint32_t open = ~0U >> (32 - block.count) & ~(known.valid & too_low);
  return scan<kParts, kCounted>(rows, tables, block, rate, open, [&](int position, Mbps ceiling) {
    ceilings[position] = ceiling;
    known.valid |= 1U << position;
  });
}

}  // namespace
}  // namespace eonsim
