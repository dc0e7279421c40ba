// A bound on each link's longest gap, which rules out most candidates for a wide channel without a look at the
// spectrum.
//
// A gap has a weight that grows steeply with its length: 8^n, if n transponders of three slices fit. A link keeps the
// sum of its gaps' weights, so a set-up or a release changes three terms, and needs no search for the longest. The
// leading zeros of the sum are the link's tightness. With a guard of one slice:
//
//   gaps of 4, 5 and 11 slices       8 + 8 + 512 = 528    tightness 54
//   a channel of 10 slices needs     512                  a tightness of 54 or less: perhaps
//   a channel of 13 slices needs     4096                 a tightness of 51 or less: no
//
// Eight gaps of one length weigh as much as a longer one, so "perhaps" may be wrong. "No" never is.
#pragma once

#include <cstdint>
#include <span>

#include "eonsim/network/modulation.h"
#include "eonsim/network/ranked_paths.h"
#include "eonsim/support/divisor.h"

namespace eonsim {

class Spectrum;

struct GapBounds {
  // An unaligned word is sure to show this many slices. Longer gaps all weigh the same, so their ends need not be
  // found.
  static constexpr int kLongestGap = 56;
  static constexpr int kMostRateSteps = 256;

  GapBounds(std::span<const Modulation> formats, int guard);
  void recount(const Spectrum& spectrum, std::span<const std::uint8_t> rank_of_link);

  alignas(16) std::uint8_t tightness_of_rank[kRanks] = {};
  std::uint64_t sum_of_link[kMostRankedLinks] = {};
  // A released channel joins the gaps on both sides, of which a word shows up to 64 slices each.
  std::uint64_t weight_of_gap[64 + kLongestGap + 64 + 1] = {};

  // Rates fall into steps, the last of which has all high rates. For each step and format, a link with this tightness
  // or more has no room for the step's lowest rate.
  Divisor rate_step;
  int last_step = 0;
  alignas(16) std::uint8_t too_tight[kMostRateSteps][Selectors::kTableBytes] = {};
};

}  // namespace eonsim
