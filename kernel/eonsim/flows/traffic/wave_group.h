// The data that SingleWaves hands to the vector kernel of single_waves_simd.h. It is plain, since that kernel is
// compiled for each instruction set.
#pragma once

#include <cstdint>

#include "eonsim/flows/traffic/units.h"

namespace eonsim {

// What never changes about a group of neighbouring waves, in fixed point: 2^16 is one unit. The even waves come first
// and then the odd ones, since two registers of values are interleaved into one of units.
struct alignas(64) WaveGroup {
  static constexpr int kWaves = 16;
  static constexpr int kSteps = 16;  // the iterations that are made together
  static constexpr int kFractionBits = 16;

  // Of the angle between the steps' middle and a step: ω/2, 3ω/2 and so on.
  struct Turn {
    float sine[kWaves];
    float cosine[kWaves];
  } turns[kSteps / 2];
  // Of the angle from one middle to the next.
  double leap_sine[kWaves];
  double leap_cosine[kWaves];
  float offset[kWaves];
  std::int32_t least_safe_fraction[kWaves];  // a value with a smaller one may be rounded wrongly
  int first;                                 // the index of its first wave in a frame
};

// The height of each wave, times the sine and the cosine of its angle in the middle of the next steps.
struct alignas(64) WaveMiddles {
  double sine[WaveGroup::kWaves];
  double cosine[WaveGroup::kWaves];
};

struct WaveGroupBatch {
  const WaveGroup* groups;
  WaveMiddles* middles;
  int count;
  Units* frames;  // kSteps of them
  int frame_size;
  int* doubtful;  // room for the index of each wave
};

}  // namespace eonsim
