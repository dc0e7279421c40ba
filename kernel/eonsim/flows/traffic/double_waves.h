// Generates waves of any height, in double precision and in Mb/s.
#pragma once

#include <memory>
#include <vector>

#include "eonsim/flows/traffic/scaled_waves.h"
#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

class DoubleWaves {
 public:
  // The waves must outlive it, and it must outlive its cursors.
  DoubleWaves(const ScaledWaves& waves, const FrameLayout& layout, const Kernels& kernels);
  std::unique_ptr<Traffic::Cursor> cursor() const;

 private:
  class Recurrence;

  const ScaledWaves& waves_;
  FrameLayout layout_;
  const Kernels& kernels_;
  int anchor_every_ = 1024;       // iterations; fewer where the recurrence would drift too far
  double error_bound_ = 0;        // of the recurrence, in units of the resolution
  Aligned<double> offset_;        // by wave: see WaveBatch
  Aligned<double> twice_cosine_;  // by wave: 2·cos ω
  std::vector<double> sine_;      // by wave: sin ω
};

}  // namespace eonsim
