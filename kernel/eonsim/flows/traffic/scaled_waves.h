// The sine model's waves at the scale of a run. Its formula defines every rate, and the two generators must give
// exactly the same.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

#include "eonsim/flows/traffic/sine_model.h"

namespace eonsim {

struct ScaledWaves {
  // A wave's value, in units of the resolution.
  std::int64_t units(std::size_t wave, int t) const { return std::llround(scale * model.waves[wave].at(t)); }
  // Half the distance between its lowest and its highest value, in those units.
  double height(std::size_t wave) const { return scale * model.waves[wave].amplitude; }
  // The formula rounds its angle twice, and so does a generator when it is anchored on a true sine. This bounds what
  // the two can then differ by, as a share of the height.
  double angle_error(std::size_t wave) const {
    const Wave& own = model.waves[wave];
    return 4 * std::numeric_limits<double>::epsilon() *
           (own.omega * (iterations + kMostFramesAhead) + std::abs(own.phase));
  }

  // A generator makes frames in batches, and so a few past the last iteration.
  static constexpr int kMostFramesAhead = 16;

  SineModel model;
  int iterations;
  Mbps resolution;
  double scale = 0;  // the model's factor A, in units of the resolution
};

}  // namespace eonsim
