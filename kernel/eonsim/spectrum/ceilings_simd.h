// The search on networks of up to kMaskedLinks links (see simd/lanes.h).
//
// A candidate that failed has a ceiling: a rate that it cannot pass. Only a release can lift that, and only if the
// candidate crosses a released link and all its links have room at the released slices. With each candidate's links
// as a bit mask, that test takes a few instructions for a whole block, and it rarely passes.
#pragma once

#include <cstdint>

#include "eonsim/spectrum/scan_simd.h"

namespace eonsim {
namespace {

inline void find_opening(const Rows& rows, int links, const Release& release, Opening& opening) {
  // The starts from which the narrowest channel would overlap the released slices. They are read as one unaligned
  // word of each row; if they do not fit in one, every link counts as usable.
  const int first = release.first >= rows.narrowest ? release.first - rows.narrowest + 1 : 0;
  const int byte = first / 8 < 8 * rows.stride - 8 ? first / 8 : 8 * rows.stride - 8;
  const int end = release.first + release.width - 8 * byte;
  const std::uint64_t window =
      end <= 64 ? ~std::uint64_t{0} >> (64 - end) & ~std::uint64_t{0} << (first - 8 * byte) : 0;
  for (int word = 0; 32 * word < links; ++word) {
    const int count = links - 32 * word < 32 ? links - 32 * word : 32;
    const char* row = reinterpret_cast<const char*>(rows.start_bits + std::ptrdiff_t{32} * word * rows.stride) + byte;
    std::uint32_t unusable = 0;
#pragma GCC unroll 8
    for (std::ptrdiff_t link = count - 1; link >= 0; --link) {
      std::uint64_t starts = 0;
      std::memcpy(&starts, row + link * 8 * rows.stride, sizeof starts);
      unusable += unusable + ((starts & window) < 1 ? 1 : 0);
    }
    opening.unusable[word] = window != 0 ? static_cast<std::int32_t>(unusable) : 0;
    opening.freed[word] = 0;
  }
  for (int hop = 0; hop < release.hops; ++hop)
    opening.freed[release.links[hop] / 32] |= static_cast<std::int32_t>(1U << release.links[hop] % 32);
}

template <int kWords, int kBlockLanes>
std::uint32_t open_candidates(const SearchTables& tables, Mbps rate, Ceilings& known) {
  using Masks = Batch<std::int32_t>;
  constexpr int kStep = kLanes<std::int32_t>;
  constexpr int kCount = (kBlockLanes + kStep - 1) / kStep;

  const Masks zero(0);
  const std::int32_t* masks = known.masks(kBlockLanes);
  Masks lifted[kCount];
  for (Masks& some : lifted) some = zero;
  for (std::uint64_t release = known.releases; release != tables.releases; ++release) {
    const Opening& opening = tables.openings[release % kRememberedReleases];
    // Keeps the loads of many masks in the loop. Taken out of it, they would only be copied to the stack.
    if constexpr (kCount * kWords > 8) asm("" : "+r"(masks));
    for (std::ptrdiff_t k = 0; k < kCount; ++k) {
      Masks crosses = zero;
      Masks barred = zero;
      for (std::ptrdiff_t word = 0; word < kWords; ++word) {
        const Masks links = load(masks + word * kBlockLanes + k * kStep);
        crosses |= links & Masks(opening.freed[word]);
        barred |= links & Masks(opening.unusable[word]);
      }
      lifted[k] |= select(barred == zero, crosses, zero);
    }
  }
  std::uint32_t kept = 0;
  std::uint32_t too_low = 0;
  for (int first = 0; first < kBlockLanes; first += kStep) {
    kept |= lane_bits(lifted[first / kStep] == zero) << first;
    too_low |= lane_bits(Masks(rate) > load(known.rates() + first)) << first;
  }
  known.valid &= kept;
  known.releases = tables.releases;
  return ~0U >> (32 - known.block.count) & ~(known.valid & too_low);
}

inline OpenCandidates open_candidates_for(int mask_words, int block_lanes) {
  constexpr int kMany = kMaskedLinks / 32;
  const bool few = mask_words == kFewMaskWords;
  if (block_lanes == 8) return few ? open_candidates<kFewMaskWords, 8> : open_candidates<kMany, 8>;
  if (block_lanes == 16) return few ? open_candidates<kFewMaskWords, 16> : open_candidates<kMany, 16>;
  return few ? open_candidates<kFewMaskWords, kBlock> : open_candidates<kMany, kBlock>;
}

template <int kParts, bool kCounted>
Fit scan_and_remember(const Rows& rows, const SearchTables& tables, Mbps rate, Ceilings& known, std::uint32_t open) {
  return scan<kParts, kCounted, true>(rows, tables, known.block, rate, open, [&](int position, Mbps ceiling) {
    known.rates()[position] = ceiling;
    known.valid |= 1U << position;
  });
}

}  // namespace
}  // namespace eonsim
