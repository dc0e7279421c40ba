// Counter-based random numbers. A value depends on its seed, stream and index alone, and never on the order of work.
#pragma once

#include <cstdint>

namespace eonsim {

// One SplitMix64 step (Steele, Lea and Flood, 2014).
constexpr std::uint64_t mix(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15U;
  x ^= x >> 30;
  x *= 0xbf58476d1ce4e5b9U;
  x ^= x >> 27;
  x *= 0x94d049bb133111ebU;
  return x ^ (x >> 31);
}

// Each use of random numbers has a stream of its own. A stream's number decides its values, so new ones go last.
enum class Stream : std::uint8_t {
  kCityPhase = 1,
  kUpPhase,
  kDownPhase,
  kRelocation,
  kArrival,
  kHolding,
  kPair,
  kDemand,
  kShuffle,
  kHeuristic,
  kFailure,
  kResample,
};

class Random {
 public:
  constexpr Random(std::uint64_t seed, Stream stream) : key_(mix(mix(seed) ^ static_cast<std::uint64_t>(stream))) {}

  // Uniform on [0, 1), from the top 53 bits, which is all that a double holds.
  constexpr double operator()(std::uint64_t index) const {
    return static_cast<double>(static_cast<std::int64_t>(mix(key_ ^ index) >> 11)) * 0x1p-53;
  }
  // The same value, without the conversion from 64 bits that AVX2 lacks. With bits = h · 2^32 + l, putting h into the
  // mantissa of 2^31 gives 2^31 + h · 2^−21, and l into that of ½ gives ½ + l · 2^−53. Taking off 2^31 + ½ leaves
  // exactly bits · 2^−53.
  constexpr double vectorisable(std::uint64_t index) const {
    const std::uint64_t bits = mix(key_ ^ index) >> 11;
    const double high = __builtin_bit_cast(double, bits >> 32 | __builtin_bit_cast(std::uint64_t, 0x1p31));
    const double low = __builtin_bit_cast(double, (bits & 0xffffffff) | __builtin_bit_cast(std::uint64_t, 0x1p-1));
    return (high - (0x1p31 + 0x1p-1)) + low;
  }
  // Uniform on 0 … count − 1.
  constexpr int below(int count, std::uint64_t index) const { return static_cast<int>((*this)(index)*count); }

 private:
  std::uint64_t key_;
};

}  // namespace eonsim
