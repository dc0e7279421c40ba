#pragma once

#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/plugins.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// Takes the free slices of the links that are cut, so that every search passes them over without knowing of failures.
// Nothing may be released on those links until the seals are lifted, and a Searcher must then follow() anew.
class FailedLinkMask {
 public:
  void apply(Spectrum& spectrum, const Outages& outages) {
    for (LinkId link = 0; outages.any() && link < spectrum.links(); ++link) {
      if (!outages.is_cut(link)) continue;
      for (const Gap gap : FreeSlices(spectrum, {&link, 1})) taken_.push_back({link, gap.first, gap.width, false});
    }
    for (const ClosedSlices& gap : taken_) spectrum.set_uncounted(gap, false);
  }

  void lift(Spectrum& spectrum) {
    for (const ClosedSlices& gap : taken_) spectrum.set_uncounted(gap, true);
    taken_.clear();
  }

 private:
  std::vector<ClosedSlices> taken_;
};

}  // namespace eonsim
