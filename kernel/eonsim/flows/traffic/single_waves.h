// Generates waves of up to kMostUnits, in single precision and in units.
#pragma once

#include <memory>

#include "eonsim/flows/traffic/scaled_waves.h"
#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/flows/traffic/wave_group.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

class SingleWaves {
 public:
  // The waves must outlive it, and it must outlive its cursors.
  SingleWaves(const ScaledWaves& waves, const FrameLayout& layout, const Kernels& kernels);
  std::unique_ptr<Traffic::UnitCursor> cursor() const;

 private:
  class Generator;

  void describe(WaveGroup& group, int wave) const;

  const ScaledWaves& waves_;
  FrameLayout layout_;
  const Kernels& kernels_;
  Aligned<WaveGroup> groups_;  // without those that are only padding
};

}  // namespace eonsim
