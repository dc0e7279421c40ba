// Advances many sine waves by several iterations, and rounds them to rates. It is compiled for each instruction set
// (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/flows/traffic/wave_batch.h"
#include "eonsim/network.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

// Writes `steps` frames, and returns the least margin of any wave.
//
// A value is split into its whole part and its fraction without a conversion, since the offset holds 2^32. For 5.25:
//
//   2^32 + 5.25, in hexadecimal     41F 00000005 40000   exponent, whole part, fraction
//   shifted right by 20 bits        41F 00000005         the low 32 bits are the whole part, 5
//   with the whole part cleared     41F 00000000 40000   this is 2^32 + 0.25
inline double advance_waves(const WaveBatch& batch, int steps, Mbps resolution, Mbps* frames) {
  using Reals = Batch<double>;
  using Bits = Batch<std::uint64_t>;
  const WaveBatch waves = batch;  // a copy that the stores cannot alias
  const Bits all_but_whole(~(std::uint64_t{UINT32_MAX} << WaveBatch::kFractionBits));
  Reals least(1.0);
  for (int first = 0; first < waves.count; first += 2 * kLanes<double>) {
    // Two registers of waves fill one of rates.
    const int at[2] = {first, first + kLanes<double>};
    Reals latest[2] = {load(waves.latest + at[0]), load(waves.latest + at[1])};
    Reals earlier[2] = {load(waves.earlier + at[0]), load(waves.earlier + at[1])};
    Reals margin[2] = {Reals(2 * WaveBatch::kFixedPoint), Reals(2 * WaveBatch::kFixedPoint)};
    const auto advance = [&](int half) {
      const Reals next = load(waves.twice_cosine + at[half]) * latest[half] - earlier[half];
      const Bits value = bits_of(next + load(waves.offset + at[half]));
      margin[half] = min(margin[half], double_of_bits(value & all_but_whole));
      earlier[half] = latest[half];
      latest[half] = next;
      return value >> WaveBatch::kFractionBits;
    };
    for (std::ptrdiff_t step = 0; step < steps; ++step)
      store_halves(frames + step * waves.count + first, advance(0), advance(1), resolution);
    for (int half = 0; half < 2; ++half) {
      const Reals fraction = margin[half] - Reals(WaveBatch::kFixedPoint);
      store(waves.latest + at[half], latest[half]);
      store(waves.earlier + at[half], earlier[half]);
      store(waves.margin + at[half], fraction);
      least = min(least, fraction);
    }
  }
  double lanes[kLanes<double>];
  store(lanes, least);
  double lowest = 1;
  for (const double lane : lanes) lowest = lane < lowest ? lane : lowest;
  return lowest;
}

}  // namespace
}  // namespace eonsim
