// Rows of 32 bytes, and lookups of all of them at once in a table of 16. xsimd 8 has no such shuffle, and neither SSE2
// nor the scalar build has an instruction for it. This is compiled for each instruction set (see lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

#if defined(EONSIM_ARCH) && (defined(__AVX2__) || defined(__aarch64__))
#define EONSIM_HAS_SHUFFLES

using Bytes = Batch<std::int8_t>;
inline constexpr int kByteLanes = kLanes<std::int8_t>;

inline Bytes load_bytes(const std::uint8_t* from) { return load(reinterpret_cast<const std::int8_t*>(from)); }
inline void store_bytes(std::uint8_t* to, Bytes bytes) { store(reinterpret_cast<std::int8_t*>(to), bytes); }

// look_up() gives table[selector] in each lane, and 0 for a selector of 0x80. bytes_below() gives a bit for each lane.
#ifdef __AVX2__
inline Bytes load_table(const std::uint8_t* table) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(table)));
}
inline Bytes look_up(Bytes table, Bytes selectors) { return _mm256_shuffle_epi8(table, selectors); }
inline unsigned bytes_below(Bytes a, Bytes b) { return _mm256_movemask_epi8(_mm256_cmpgt_epi8(b, a)); }
#else
inline Bytes load_table(const std::uint8_t* table) { return load_bytes(table); }
inline Bytes look_up(Bytes table, Bytes selectors) { return vqtbl1q_s8(table, vreinterpretq_u8_s8(selectors)); }
inline unsigned bytes_below(Bytes a, Bytes b) {
  const uint8x16_t bits = vcltq_s8(a, b) & uint8x16_t{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  return vaddv_u8(vget_low_u8(bits)) | vaddv_u8(vget_high_u8(bits)) << 8;
}
#endif

#endif

}  // namespace
}  // namespace eonsim
