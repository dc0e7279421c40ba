// Several time steps of many sine waves (see simd/lanes.h).
#pragma once

#include "eonsim/simd/kernels.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

inline double advance_waves(const WaveBatch& batch, int steps, double quantum, Mbps* frames) {
  using Reals = Batch<double>;
  const WaveBatch waves = batch;  // a copy that the stores cannot alias
  // Adding 2^52 leaves no bits for a fraction, so the addition itself rounds to the nearest whole number.
  const Reals rounder(0x1.8p52);
  Reals moved(0.0);
  for (int k = 0; k < waves.count; k += 2 * kLanes<double>) {
    // Two registers of waves at a time, as each step waits for the one before.
    Reals latest[2], earlier[2], own[2];
    for (int half = 0; half < 2; ++half) {
      latest[half] = load(waves.latest + k + half * kLanes<double>);
      earlier[half] = load(waves.earlier + k + half * kLanes<double>);
      own[half] = Reals(0.0);
    }
    for (std::ptrdiff_t step = 0; step < steps; ++step) {
      for (int half = 0; half < 2; ++half) {
        const int at = k + half * kLanes<double>;
        const Reals next = load(waves.twice_cosine + at) * latest[half] - earlier[half];
        const Reals value = next + load(waves.height + at);
        const Reals whole = (value + rounder) - rounder;
        store_whole(frames + step * waves.count + at, whole * Reals(quantum));
        own[half] = max(own[half], abs(value - whole));
        earlier[half] = latest[half];
        latest[half] = next;
      }
    }
    for (int half = 0; half < 2; ++half) {
      store(waves.latest + k + half * kLanes<double>, latest[half]);
      store(waves.earlier + k + half * kLanes<double>, earlier[half]);
      store(waves.moved + k + half * kLanes<double>, own[half]);
    }
    moved = max(moved, max(own[0], own[1]));
  }
  double lanes[kLanes<double>];
  store(lanes, moved);
  double most = 0;
  for (const double lane : lanes) most = lane > most ? lane : most;
  return most;
}

}  // namespace
}  // namespace eonsim
