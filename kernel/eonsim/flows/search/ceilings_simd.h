// The search on networks of up to kMaskedLinks links (see simd/lanes.h).
//
// A candidate that failed has a ceiling: a rate that it cannot pass. Only a release can lift that, and only if the
// candidate crosses a released link and all its links have room at the released slices. With each candidate's links
// as a bit mask, that test takes a few instructions for a whole block, and it rarely passes.
#pragma once

#include <cstdint>

#include "eonsim/flows/search/scan_simd.h"

namespace eonsim {
namespace {

inline void find_opening(const SpectrumPlanes& rows, const Release& release, Opening& opening) {
  // The starts from which the narrowest channel would overlap the released slices.
  const int first = first_start(rows, release.first);
  const int last = release.first + release.width - 1;
  for (int group = 0; group < kMaskedLinks / 32; ++group) {
    opening.unusable[group] = -1;
    opening.freed[group] = 0;
  }
  for (std::ptrdiff_t word = first / 64; word <= last / 64; ++word) {
    const std::uint64_t all = ~std::uint64_t{0};
    const Words window((word == first / 64 ? all << first % 64 : all) &
                       (word == last / 64 ? all >> (63 - last % 64) : all));
    const std::uint64_t* column = rows.columns + word * rows.column_length;
    for (int group = 0; group < rows.column_length / 32; ++group, column += 32) {
      std::uint32_t usable = 0;
      for (int link = 0; link < 32; link += kWordLanes) usable |= nonzero_lanes(load(column + link) & window) << link;
      opening.unusable[group] &= static_cast<std::int32_t>(~usable);
    }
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
Fit scan_and_remember(const SpectrumPlanes& rows, const SearchTables& tables, Mbps rate, Ceilings& known,
                      std::uint32_t open) {
  return scan<kParts, kCounted, true>(rows, tables, known.block, rate, open, [&](int position, Mbps ceiling) {
    known.rates()[position] = ceiling;
    known.valid |= 1U << position;
  });
}

}  // namespace
}  // namespace eonsim
