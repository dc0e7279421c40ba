// Makes 16 frames of waves in single precision (see single_waves.cpp). It is compiled for each instruction set (see
// simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/flows/traffic/wave_group.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

using FixedPoints = Batch<std::int32_t>;
inline constexpr std::int32_t kFractionMask = (1 << WaveGroup::kFractionBits) - 1;

#ifdef EONSIM_ARCH
inline FixedPoints truncated(Batch<float> values) { return xsimd::to_int(values); }
// The lower halves of the result are the lesser fractions. Its upper halves mean nothing.
inline FixedPoints least_fractions(FixedPoints a, FixedPoints b) {
  using Half = std::uint16_t;
  return as_lanes_of<std::int32_t, Half>(min(as_lanes_of<Half, std::int32_t>(a), as_lanes_of<Half, std::int32_t>(b)));
}
#else
inline FixedPoints truncated(float value) { return static_cast<std::int32_t>(value); }
inline FixedPoints least_fractions(FixedPoints a, FixedPoints b) { return min(a & kFractionMask, b & kFractionMask); }
#endif

// a · b + c, and c − a · b. Fusing them makes the error smaller, and so can change no rate.
#if defined(EONSIM_ARCH) && defined(__AVX2__) && defined(__FMA__)
inline Batch<float> add_product(Batch<float> a, Batch<float> b, Batch<float> c) { return _mm256_fmadd_ps(a, b, c); }
inline Batch<float> subtract_product(Batch<float> a, Batch<float> b, Batch<float> c) {
  return _mm256_fnmadd_ps(a, b, c);
}
#else
inline Batch<float> add_product(Batch<float> a, Batch<float> b, Batch<float> c) { return c + a * b; }
inline Batch<float> subtract_product(Batch<float> a, Batch<float> b, Batch<float> c) { return c - a * b; }
#endif

// Stores the whole parts of even and odd waves in turn. In hexadecimal, on a little-endian processor:
//
//   even   0005'4000      odd   0009'C000      stored   0009'0005, which is 5 and then 9
inline void store_whole_parts(Units* to, FixedPoints even, FixedPoints odd) {
#if defined(EONSIM_ARCH) && defined(__AVX2__)
  const FixedPoints both = _mm256_blend_epi16(even >> WaveGroup::kFractionBits, odd, 0b1010'1010);
#else
  const FixedPoints both = (even >> WaveGroup::kFractionBits) | (odd & FixedPoints(~kFractionMask));
#endif
  store(reinterpret_cast<std::int32_t*>(to), both);
}

// Returns the number of waves that it has listed as doubtful.
inline int generate_wave_groups(const WaveGroupBatch& shared) {
  using Reals = Batch<float>;
  constexpr int kHalf = WaveGroup::kWaves / 2;
  const WaveGroupBatch batch = shared;  // a copy that the stores cannot alias
  int doubtful = 0;
  for (int number = 0; number < batch.count; ++number) {
    const WaveGroup& __restrict group = batch.groups[number];
    WaveMiddles& __restrict middles = batch.middles[number];
    alignas(64) float middle_sine[WaveGroup::kWaves];
    alignas(64) float middle_cosine[WaveGroup::kWaves];
    for (int k = 0; k < WaveGroup::kWaves; ++k) {
      middle_sine[k] = static_cast<float>(middles.sine[k]);
      middle_cosine[k] = static_cast<float>(middles.cosine[k]);
    }
    for (int k = 0; k < WaveGroup::kWaves; k += kLanes<double>) {
      const Batch<double> sine = load(middles.sine + k);
      const Batch<double> cosine = load(middles.cosine + k);
      store(middles.sine + k, sine * load(group.leap_cosine + k) + cosine * load(group.leap_sine + k));
      store(middles.cosine + k, cosine * load(group.leap_cosine + k) - sine * load(group.leap_sine + k));
    }

    for (int lane = 0; lane < kHalf; lane += kLanes<float>) {
      const int at[2] = {lane, kHalf + lane};
      const Reals sine[2] = {load(middle_sine + at[0]), load(middle_sine + at[1])};
      const Reals cosine[2] = {load(middle_cosine + at[0]), load(middle_cosine + at[1])};
      const Reals offset[2] = {load(group.offset + at[0]), load(group.offset + at[1])};
      FixedPoints least[2] = {FixedPoints(kFractionMask), FixedPoints(kFractionMask)};
      const std::ptrdiff_t size = batch.frame_size;
      Units* later_frame = batch.frames + WaveGroup::kSteps / 2 * size + group.first + 2 * lane;
      Units* earlier_frame = later_frame;
#pragma GCC unroll 8
      for (const WaveGroup::Turn& turn : group.turns) {
        FixedPoints later[2];
        FixedPoints earlier[2];
        for (int half = 0; half < 2; ++half) {
          const Reals mean = add_product(sine[half], load(turn.cosine + at[half]), offset[half]);
          later[half] = truncated(add_product(cosine[half], load(turn.sine + at[half]), mean));
          earlier[half] = truncated(subtract_product(cosine[half], load(turn.sine + at[half]), mean));
          least[half] = least_fractions(least[half], least_fractions(later[half], earlier[half]));
        }
        earlier_frame -= size;
        store_whole_parts(earlier_frame, earlier[0], earlier[1]);
        store_whole_parts(later_frame, later[0], later[1]);
        later_frame += size;
      }

      const auto is_close = [&](int half) {
        return load(group.least_safe_fraction + at[half]) > (least[half] & FixedPoints(kFractionMask));
      };
      for (unsigned close = lane_bits(is_close(0), is_close(1)); close != 0; close &= close - 1) {
        const int bit = __builtin_ctz(close);
        const int half = bit / kLanes<float>;  // 0 for an even wave, and 1 for an odd one
        const int lane_in_half = lane + bit % kLanes<float>;
        batch.doubtful[doubtful++] = group.first + 2 * lane_in_half + half;
      }
    }
  }
  return doubtful;
}

}  // namespace
}  // namespace eonsim
