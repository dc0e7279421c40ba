#pragma once

#include <vector>

#include "eonsim/network.h"

namespace eonsim {

// Slices of a directed link that no run may use.
struct ClosedSlices {
  LinkId link;
  int first;
  int count;
  bool reserved;  // else they lie past the link's own number
};

// A link's row has a lane for each band of each core, numbered as SlicePlace says.
struct Lanes {
  int count() const { return bands * cores; }
  int start(int lane) const { return lane * (slices + 1); }
  int core_stride() const { return start(bands); }
  int row() const { return start(count()) - 1; }
  SlicePlace locate(int slice) const {
    return {slice / core_stride(), slice / (slices + 1) % bands, slice % (slices + 1)};
  }

  int slices = 0;  // of each
  int bands = 1;
  int cores = 1;
};

inline bool is_sound(const Span& span) {
  return span.km >= 0 && span.km <= 100'000 && span.loss_db_km.value_or(1) >= 0.01 &&
         span.loss_db_km.value_or(1) <= 10 && span.extra_loss_db >= 0 && span.extra_loss_db <= 100;
}

// What the spectrum is before a run takes any of it.
struct Band {
  int slices;  // of the whole row
  int guard;
  std::vector<ClosedSlices> closed = {};
  Lanes lanes = {slices};
};

}  // namespace eonsim
