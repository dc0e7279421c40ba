// The operations in which the vector kernels are written. A Batch is an xsimd register, or a plain number in the scalar
// build, for which xsimd 8 has no batch. A lane is one of the numbers in a Batch.
//
// This header and those built on it are compiled once per instruction set. All of it has internal linkage: a shared
// inline function built for AVX-512 could win at link time and crash an older CPU.
#pragma once

#include <cstdint>
#include <cstring>
#include <utility>

#ifdef EONSIM_ARCH
#include <xsimd/xsimd.hpp>
#endif

namespace eonsim {
namespace {

// The compiler's own vector type, for the shuffles and conversions that xsimd 8 does through memory.
template <class T, std::size_t kCount>
struct Native {
  using Type [[gnu::vector_size(sizeof(T) * kCount)]] = T;
};

#ifdef EONSIM_ARCH
template <class T>
using Batch = xsimd::batch<T, xsimd::EONSIM_ARCH>;

using xsimd::max;
using xsimd::min;
using xsimd::select;

template <class T>
inline Batch<T> load(const T* from) {
  return Batch<T>::load_unaligned(from);
}
template <class T>
inline void store(T* to, Batch<T> values) {
  values.store_unaligned(to);
}

template <std::size_t... kLane>
inline Batch<std::uint64_t> slide(Batch<std::uint64_t> low, Batch<std::uint64_t> high,
                                  std::index_sequence<kLane...> /*lanes*/) {
  using Words = typename Native<std::uint64_t, sizeof...(kLane)>::Type;
  const Words slid = __builtin_shufflevector(Words(low.data), Words(high.data), (kLane + 1)...);
  return Batch<std::uint64_t>::register_type(slid);
}
// Gives each lane the next higher word of a row: the registers (a b c d) and (e f g h) give (b c d e).
inline Batch<std::uint64_t> slide(Batch<std::uint64_t> low, Batch<std::uint64_t> high) {
  return slide(low, high, std::make_index_sequence<Batch<std::uint64_t>::size>());
}

// These casts avoid xsimd::bitwise_cast, whose template argument differs between versions of xsimd.
inline Batch<std::uint64_t> bits_of(Batch<double> values) {
  return __builtin_bit_cast(Batch<std::uint64_t>::register_type, values.data);
}
inline Batch<double> double_of_bits(Batch<std::uint64_t> bits) {
  return __builtin_bit_cast(Batch<double>::register_type, bits.data);
}

// The even 32-bit halves of both registers, which on a little-endian processor are the words' low ones.
template <std::size_t... kLane>
inline Batch<std::int32_t> low_halves(Batch<std::uint64_t> first, Batch<std::uint64_t> second,
                                      std::index_sequence<kLane...> /*lanes*/) {
  using Halves = typename Native<std::int32_t, sizeof...(kLane)>::Type;
  const Halves halves = __builtin_shufflevector(Halves(first.data), Halves(second.data), (2 * kLane)...);
  return Batch<std::int32_t>::register_type(halves);
}

// Stores the low 32 bits of each word, times `factor`.
inline void store_halves(std::int32_t* to, Batch<std::uint64_t> first, Batch<std::uint64_t> second,
                         std::int32_t factor) {
  store(to,
        low_halves(first, second, std::make_index_sequence<Batch<std::int32_t>::size>()) * Batch<std::int32_t>(factor));
}

// xsimd 8 lacks these tests. any_bit() says whether any bit is set, and the others answer with bit k for lane k. So
// nonzero_lanes() of the words (7 0 0 5) is 0b1001.
#if defined(__AVX512F__)
inline unsigned lane_bits(Batch<std::int32_t>::batch_bool_type flags) { return flags.data; }
inline unsigned nonzero_lanes(Batch<std::uint64_t> words) { return _mm512_test_epi64_mask(words, words); }
inline bool any_bit(Batch<std::uint64_t> words) { return nonzero_lanes(words) != 0; }
inline unsigned lanes_below(Batch<double> a, Batch<double> b) { return (a < b).data; }
#elif defined(__AVX2__)
inline unsigned lane_bits(Batch<std::int32_t>::batch_bool_type flags) {
  return _mm256_movemask_ps(_mm256_castsi256_ps(flags));
}
inline unsigned nonzero_lanes(Batch<std::uint64_t> words) {
  return _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(words, _mm256_setzero_si256()))) ^ 0xf;
}
inline bool any_bit(Batch<std::uint64_t> words) { return _mm256_testz_si256(words, words) == 0; }
inline unsigned lanes_below(Batch<double> a, Batch<double> b) { return _mm256_movemask_pd(a < b); }
#else
inline unsigned lane_bits(Batch<std::int32_t>::batch_bool_type flags) {
#ifdef __SSE2__
  return _mm_movemask_ps(_mm_castsi128_ps(flags));
#else
  return vaddvq_u32(flags.data & uint32x4_t{1, 2, 4, 8});
#endif
}
inline unsigned nonzero_lanes(Batch<std::uint64_t> words) {
  return (words.data[0] != 0 ? 1U : 0U) | (words.data[1] != 0 ? 2U : 0U);
}
inline bool any_bit(Batch<std::uint64_t> words) { return (words.data[0] | words.data[1]) != 0; }
inline unsigned lanes_below(Batch<double> a, Batch<double> b) {
  return (a.data[0] < b.data[0] ? 1U : 0U) | (a.data[1] < b.data[1] ? 2U : 0U);
}
#endif

// The same for two registers of 16-bit lanes: the first one's bits, and then the second one's. AVX-512 uses the kernels
// of AVX2 where these are needed.
#if defined(__AVX512F__)
#elif defined(__AVX2__)
inline unsigned lane_bits(Batch<std::int16_t>::batch_bool_type first, Batch<std::int16_t>::batch_bool_type second) {
  // Packing works within each half of the registers, so the quarters are put back in order.
  return _mm256_movemask_epi8(_mm256_permute4x64_epi64(_mm256_packs_epi16(first, second), 0b11'01'10'00));
}
#elif defined(__SSE2__)
inline unsigned lane_bits(Batch<std::int16_t>::batch_bool_type first, Batch<std::int16_t>::batch_bool_type second) {
  return _mm_movemask_epi8(_mm_packs_epi16(first, second));
}
#else
inline unsigned lane_bits(Batch<std::int16_t>::batch_bool_type first, Batch<std::int16_t>::batch_bool_type second) {
  const uint16x8_t bits = {1, 2, 4, 8, 16, 32, 64, 128};
  return vaddvq_u16(first.data & bits) | vaddvq_u16(second.data & bits) << 8;
}
#endif

inline unsigned lane_bits(Batch<std::int32_t>::batch_bool_type first, Batch<std::int32_t>::batch_bool_type second) {
  return lane_bits(first) | lane_bits(second) << Batch<std::int32_t>::size;
}

// The same bits, as lanes of another type.
template <class To, class From>
inline Batch<To> as_lanes_of(Batch<From> values) {
  return __builtin_bit_cast(typename Batch<To>::register_type, values.data);
}

#else  // The scalar build has the same operations on a single lane.

template <class T>
using Batch = T;

template <class T>
inline T load(const T* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}
template <class T>
inline void store(T* to, T value) {
  std::memcpy(to, &value, sizeof value);
}
template <class T>
inline T select(bool first, T a, T b) {
  return first ? a : b;
}
template <class T>
inline T max(T a, T b) {
  return a > b ? a : b;
}
template <class T>
inline T min(T a, T b) {
  return a < b ? a : b;
}
inline std::uint64_t bits_of(double value) { return __builtin_bit_cast(std::uint64_t, value); }
inline double double_of_bits(std::uint64_t bits) { return __builtin_bit_cast(double, bits); }
inline std::uint64_t slide(std::uint64_t /*low*/, std::uint64_t high) { return high; }
inline void store_halves(std::int32_t* to, std::uint64_t first, std::uint64_t second, std::int32_t factor) {
  to[0] = static_cast<std::int32_t>(first * factor);
  to[1] = static_cast<std::int32_t>(second * factor);
}
inline unsigned lane_bits(bool flag) { return flag ? 1 : 0; }
inline unsigned lane_bits(bool first, bool second) { return lane_bits(first) | lane_bits(second) << 1; }
inline unsigned nonzero_lanes(std::uint64_t word) { return word != 0 ? 1 : 0; }
inline unsigned lanes_below(double a, double b) { return a < b ? 1 : 0; }
inline bool any_bit(std::uint64_t word) { return word != 0; }

#endif

inline int min_of(int a, int b) { return a < b ? a : b; }
inline double min_of(double a, double b) { return a < b ? a : b; }
template <class T>
inline T max_of(T a, T b) {
  return a > b ? a : b;
}

// Both give 64 for a word without a set bit.
#if defined(EONSIM_ARCH) && defined(__BMI__) && defined(__LZCNT__)
inline std::int64_t leading_zeros(std::uint64_t word) { return _lzcnt_u64(word); }
inline std::int64_t trailing_zeros(std::uint64_t word) { return _tzcnt_u64(word); }
#else
inline std::int64_t leading_zeros(std::uint64_t word) { return word != 0 ? __builtin_clzll(word) : 64; }
inline std::int64_t trailing_zeros(std::uint64_t word) { return word != 0 ? __builtin_ctzll(word) : 64; }
#endif

template <class T>
constexpr int kLanes = sizeof(Batch<T>) / sizeof(T);  // NOLINT(bugprone-sizeof-expression): 1 in the scalar build

}  // namespace
}  // namespace eonsim
