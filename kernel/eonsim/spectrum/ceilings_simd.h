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

// The candidates whose ceilings the releases since `known` may have lifted.
template <int kWords>
[[gnu::always_inline]] inline std::uint32_t lifted(const SearchTables& tables, const Ceilings& known) {
  using Masks = Batch<std::int32_t>;

  const Masks zero(0);
  const std::int32_t* masks = known.masks(tables.block_lanes);
  std::uint32_t bits = 0;
  const auto test = [&]<int kCount>(int first) {
    Masks passes[kCount];
    for (Masks& some : passes) some = zero;
    for (std::uint64_t release = known.releases; release != tables.releases; ++release) {
      const Opening& opening = tables.openings[release % kRememberedReleases];
      for (int k = 0; k < kCount; ++k) {
        Masks crosses = zero;
        Masks barred = zero;
        for (int word = 0; word < kWords; ++word) {
          const Masks links = load(masks + word * tables.block_lanes + first + k * kLanes<std::int32_t>);
          crosses |= links & Masks(opening.freed[word]);
          barred |= links & Masks(opening.unusable[word]);
        }
        passes[k] |= select(barred == zero, crosses, zero);
      }
    }
    for (int k = 0; k < kCount; ++k) bits |= lane_bits(passes[k] == zero) << (first + k * kLanes<std::int32_t>);
  };
  constexpr int kWhole = kBlock / kLanes<std::int32_t>;
  if (kWhole <= 4 && known.block.count > kBlock - 8) {
    test.template operator()<(kWhole <= 4 ? kWhole : 1)>(0);
  } else {
    for (int first = 0; first < known.block.count; first += kLanes<std::int32_t>) test.template operator()<1>(first);
  }
  return ~bits;
}

template <int kParts, bool kCounted>
[[gnu::noinline]] Fit scan_and_remember(const Rows& rows, const SearchTables& tables, Mbps rate, Ceilings& known,
                                        std::uint32_t open) {
  return scan<kParts, kCounted, true>(rows, tables, known.block, rate, open, [&](int position, Mbps ceiling) {
    known.rates()[position] = ceiling;
    known.valid |= 1U << position;
  });
}

template <int kParts, bool kCounted>
Fit search_under_ceilings(const Rows& rows, const SearchTables& tables, Mbps rate, Ceilings& known) {
  std::uint32_t too_low = 0;
  for (int k = 0; k < known.block.count; k += kLanes<Mbps>)
    too_low |= lane_bits(Batch<Mbps>(rate) > load(known.rates() + k)) << k;
  if constexpr (kCounted) tables.counts->hints_tested += static_cast<std::int64_t>(tables.releases - known.releases);
  known.valid &= ~(tables.mask_words == kFewMaskWords ? lifted<kFewMaskWords>(tables, known)
                                                      : lifted<kMaskedLinks / 32>(tables, known));
  known.releases = tables.releases;
  const std::uint32_t open = ~0U >> (32 - known.block.count) & ~(known.valid & too_low);
  return open != 0 || kCounted ? scan_and_remember<kParts, kCounted>(rows, tables, rate, known, open) : Fit{-1};
}

}  // namespace
}  // namespace eonsim
