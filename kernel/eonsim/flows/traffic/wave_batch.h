// The data that DoubleWaves hands to the vector kernel of waves_simd.h. It is plain, since that kernel is compiled for
// each instruction set. Each array has an entry for each wave.
#pragma once

namespace eonsim {

// Waves y(t) = height · sin(ω·t + φ), advanced by y(t + 1) = 2·cos ω · y(t) − y(t − 1).
struct WaveBatch {
  // Adding this leaves a double with 32 whole bits and 20 of fraction, which shifts and masks can take apart.
  static constexpr double kFixedPoint = 0x1p32;
  static constexpr int kFractionBits = 20;

  const double* offset;  // kFixedPoint, and what is to be added to y
  const double* twice_cosine;
  double* latest;   // y(t)
  double* earlier;  // y(t − 1)
  double* margin;   // the least fraction among the wave's new values
  int count;
};

}  // namespace eonsim
