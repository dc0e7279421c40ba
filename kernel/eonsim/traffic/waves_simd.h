// One time step of many sine waves (see simd/lanes.h).
#pragma once

#include "eonsim/simd/kernels.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

inline double advance_waves(const WaveBatch& batch, double quantum, Mbps* rates) {
  using Reals = Batch<double>;
  const WaveBatch waves = batch;  // a copy that the stores cannot alias
  // Adding 2^52 leaves no bits for a fraction, so the addition itself rounds to the nearest whole number.
  const Reals rounder(0x1.8p52);
  const auto advance = [&](int k) {
    const Reals next = load(waves.twice_cosine + k) * load(waves.latest + k) - load(waves.earlier + k);
    store(waves.earlier + k, next);
    const Reals value = next + load(waves.height + k);
    const Reals whole = (value + rounder) - rounder;
    store_whole(rates + k, whole * Reals(quantum));
    return abs(value - whole);
  };
  Reals moved(0.0);
  for (int k = 0; k < waves.count; k += 2 * kLanes<double>)
    moved = max(moved, max(advance(k), advance(k + kLanes<double>)));
  double lanes[kLanes<double>];
  store(lanes, moved);
  double most = 0;
  for (const double lane : lanes) most = lane > most ? lane : most;
  return most;
}

}  // namespace
}  // namespace eonsim
