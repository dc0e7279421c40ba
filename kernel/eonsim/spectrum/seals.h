#pragma once

#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// Takes the free slices of the links that are cut, so that every search passes them over without knowing of failures.
// Nothing may be released on those links until the seals are lifted, and a Searcher must then follow() anew.
class Seals {
 public:
  void apply(Spectrum& spectrum, const Outages& outages) {
    for (int link = 0; outages.any() && link < spectrum.links(); ++link) {
      for (int slice = 0, first = 0; outages.is_cut(link) && slice <= spectrum.slices(); ++slice) {
        if (slice < spectrum.slices() && spectrum.is_free(link, slice)) continue;
        if (slice > first) taken_.push_back({static_cast<LinkId>(link), first, slice - first, false});
        first = slice + 1;
      }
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
