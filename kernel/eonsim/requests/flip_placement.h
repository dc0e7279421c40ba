// Occupies or releases the slices of a placement, in the fastest way that its path allows.
#pragma once

#include "eonsim/requests/placement.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// It occupies for a sign of 1, and releases for −1.
inline void flip_placement(Spectrum& spectrum, const PathSet& paths, const Placement& placement, int sign) {
  const bool is_short =
      paths.layout() == PathLayout::kRows && paths.rows_of_path[placement.path].hops <= RowsOfPath::kHops;
  if (is_short) {
    spectrum.flip(paths.rows_of_path[placement.path], placement.first, placement.width, sign);
  } else if (sign > 0) {
    spectrum.occupy(paths.links(placement.path), placement.first, placement.width);
  } else {
    spectrum.release(paths.links(placement.path), placement.first, placement.width);
  }
}

}  // namespace eonsim
