// How link failures show in the spectrum. Both models mark a cut link's free slices as taken, and remember which those
// were, so that they can be given back.
#pragma once

#include <algorithm>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/plugins.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// Takes the free slices of the links that are cut, so that every search passes them over without knowing of failures.
// Nothing may be released on those links until the mask is lifted, and a Searcher must then follow() anew.
class FailedLinkMask {
 public:
  void apply(Spectrum& spectrum, const Outages& outages) {
    if (outages.any()) {
      for (int number = 0; number < spectrum.links(); ++number) {
        const auto link = static_cast<LinkId>(number);
        if (!outages.is_cut(link)) continue;
        for (const Gap gap : spectrum.gaps(link))
          taken_.push_back({.link = link, .first = gap.first, .count = gap.width, .reserved = false});
      }
    }
    for (const ClosedSlices& gap : taken_) spectrum.toggle_uncounted(gap);
  }

  void lift(Spectrum& spectrum) {
    for (const ClosedSlices& gap : taken_) spectrum.toggle_uncounted(gap);
    taken_.clear();
  }

 private:
  std::vector<ClosedSlices> taken_;
};

// For audits: whether a masked spectrum has no free slice on a cut link, and equals the expected one in all else.
// `outages` may be null.
inline bool matches_apart_from_cuts(const Spectrum& masked, const Spectrum& expected, const Outages* outages) {
  for (int link = 0; link < masked.links(); ++link) {
    const bool is_cut = outages != nullptr && outages->is_cut(link);
    const bool is_right =
        is_cut ? masked.free_slices(link) == 0 : std::ranges::equal(masked.free_bits(link), expected.free_bits(link));
    if (!is_right) return false;
  }
  return masked.used_slices() == expected.used_slices();
}

}  // namespace eonsim
