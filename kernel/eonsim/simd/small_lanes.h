// Operations on bytes and other small unsigned numbers that xsimd 8 lacks (see lanes.h). A quad is four bytes in one
// 32-bit lane. AVX-512 takes the kernels that use these from AVX2.
#pragma once

#include <cstdint>

#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

using Quads = Batch<std::uint32_t>;
using Floats = Batch<float>;
inline constexpr int kQuadLanes = kLanes<std::uint32_t>;
inline constexpr std::uint32_t kEveryByte = 0x01010101;

template <class T>
inline std::uint64_t sum_of_lanes(Batch<T> values) {
  T lanes[kLanes<T>];
  store(lanes, values);
  std::uint64_t sum = 0;
  for (const T lane : lanes) sum += lane;
  return sum;
}

#ifdef EONSIM_ARCH

// All ones in each byte that has this bit set, and 0 in the others.
inline Batch<std::uint8_t> lanes_with_bit(Batch<std::uint8_t> bytes, int bit) {
  const Batch<std::uint8_t> mask(static_cast<std::uint8_t>(1 << bit));
  return ((bytes & mask) == mask).data;
}

inline Quads bytes_with_bit(Quads bytes, int bit) {
  return as_lanes_of<std::uint32_t>(lanes_with_bit(as_lanes_of<std::uint8_t>(bytes), bit));
}

// Adds each two neighbouring lanes into one that is twice as wide.
template <class Wide, class Narrow>
inline Batch<Wide> add_neighbours(Batch<Narrow> values) {
  constexpr int kBits = 8 * sizeof(Narrow);
  const Batch<Wide> both = as_lanes_of<Wide>(values);
  return (both & Batch<Wide>((Wide{1} << kBits) - 1)) + (both >> kBits);
}

// These two give words whose sum is that of the lanes.
inline Batch<std::uint64_t> sum_into_words(Batch<std::uint32_t> values) {
  return add_neighbours<std::uint64_t>(values);
}
inline Batch<std::uint64_t> sum_into_words(Batch<std::uint8_t> values) {
#if defined(__AVX2__)
  return _mm256_sad_epu8(values, _mm256_setzero_si256());
#elif defined(__SSE2__)
  return _mm_sad_epu8(values, _mm_setzero_si128());
#else
  return vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(values)));
#endif
}

// A bit for each lane of `a` that is at most that of `b`.
inline std::uint64_t bytes_at_most(Batch<std::uint8_t> a, Batch<std::uint8_t> b) {
  const auto flags = min(a, b) == a;
#if defined(__AVX2__)
  return static_cast<unsigned>(_mm256_movemask_epi8(flags));
#elif defined(__SSE2__)
  return _mm_movemask_epi8(flags);
#else
  const uint8x16_t bits = flags.data & uint8x16_t{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  return vaddv_u8(vget_low_u8(bits)) | vaddv_u8(vget_high_u8(bits)) << 8;
#endif
}

// The sum of each quad's two products of 16-bit halves, which must be below 2¹⁵.
inline Quads half_products(Quads a, Quads b) {
#if defined(__AVX2__)
  return _mm256_madd_epi16(a, b);
#elif defined(__SSE2__)
  return _mm_madd_epi16(a, b);
#else
  const uint16x8_t a_halves = vreinterpretq_u16_u32(a);
  const uint16x8_t b_halves = vreinterpretq_u16_u32(b);
  return vpaddq_u32(vmull_u16(vget_low_u16(a_halves), vget_low_u16(b_halves)), vmull_high_u16(a_halves, b_halves));
#endif
}

// Sums products of bytes, of which one must be below 128. The sum is kept in 16-bit lanes, so it may fall short of the
// true one, but it is never above it.
class ByteProducts {
 public:
  void add(Quads bytes, Quads small) {
#if defined(__AVX2__)
    sums_ = _mm256_adds_epu16(sums_, _mm256_maddubs_epi16(bytes, small));
#else
    const Halves a = as_lanes_of<std::uint16_t>(bytes);
    const Halves b = as_lanes_of<std::uint16_t>(small);
    sums_ = xsimd::sadd(sums_, (a & Halves(0xff)) * (b & Halves(0xff)) + (a >> 8) * (b >> 8));
#endif
  }
  Quads sums() const { return add_neighbours<std::uint32_t>(sums_); }

 private:
  using Halves = Batch<std::uint16_t>;
  Halves sums_ = Halves(0);
};

// For lanes whose sum fits one.
inline std::uint32_t sum_of_small_lanes(Quads values) {
#if defined(__SSE2__)
#if defined(__AVX2__)
  __m128i sums = _mm_add_epi32(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1));
#else
  __m128i sums = values;
#endif
  sums = _mm_add_epi32(sums, _mm_srli_si128(sums, 8));
  return _mm_cvtsi128_si32(_mm_add_epi32(sums, _mm_srli_si128(sums, 4)));
#else
  return vaddvq_u32(values);
#endif
}

// These three are for numbers below 2³¹. The second rounds down.
inline Floats floats_of(Quads values) { return xsimd::to_float(as_lanes_of<std::int32_t>(values)); }
inline Quads whole_parts_of(Floats values) { return as_lanes_of<std::uint32_t>(xsimd::to_int(values)); }
inline Quads at_most(Quads values, std::int32_t most) {
  return as_lanes_of<std::uint32_t>(min(as_lanes_of<std::int32_t>(values), Batch<std::int32_t>(most)));
}

#else  // The scalar build has the same operations on a single lane.

inline std::uint8_t lanes_with_bit(std::uint8_t byte, int bit) { return -(byte >> bit & 1); }
inline Quads bytes_with_bit(Quads bytes, int bit) { return (bytes >> bit & kEveryByte) * 0xff; }
inline std::uint64_t sum_into_words(std::uint64_t value) { return value; }
inline std::uint64_t bytes_at_most(std::uint8_t a, std::uint8_t b) { return a <= b ? 1 : 0; }
inline Quads half_products(Quads a, Quads b) { return (a & 0xffff) * (b & 0xffff) + (a >> 16) * (b >> 16); }

class ByteProducts {
 public:
  void add(Quads bytes, Quads small) {
    for (int shift = 0; shift < 32; shift += 8) sum_ += (bytes >> shift & 0xff) * (small >> shift & 0xff);
  }
  Quads sums() const { return sum_; }

 private:
  Quads sum_ = 0;
};

inline std::uint32_t sum_of_small_lanes(Quads value) { return value; }
inline Floats floats_of(Quads value) { return static_cast<float>(value); }
inline Quads whole_parts_of(Floats value) { return static_cast<Quads>(value); }
inline Quads at_most(Quads value, std::int32_t most) { return min<Quads>(value, most); }

#endif

}  // namespace
}  // namespace eonsim
