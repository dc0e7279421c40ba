// A batch of requests' random values (see simd/lanes.h).
#pragma once

#include <bit>
#include <cstdint>
#include <numbers>

#include "eonsim/requests/traffic/batches.h"
#include "eonsim/support/random.h"

namespace eonsim {
namespace {

// The natural logarithm of a positive, normal number, to about 1e-15. Unlike the C library's and xsimd's, it gives
// the same bits on every processor; and it has no branch, so a loop over it is vectorised.
inline double logarithm(double x) {
  // x = m · 2^e with m in [√½, √2). Putting e's bits under those of 2^52 converts it without an integer instruction.
  constexpr auto kLeast = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  constexpr auto kOne = std::bit_cast<std::uint64_t>(1.0);
  const std::uint64_t bits = std::bit_cast<std::uint64_t>(x) + (kOne - kLeast);
  const double e = std::bit_cast<double>(bits >> 52 | std::bit_cast<std::uint64_t>(0x1p52)) - (0x1p52 + 1023);
  const auto m = std::bit_cast<double>((bits << 12 >> 12) + kLeast);
  // ln m = 2 · artanh s = 2 · (s + s³/3 + s⁵/5 + …), with |s| < 0.172.
  const double s = (m - 1) / (m + 1);
  const double z = s * s;
  const double w = z * z;
  const double even = 2 + w * (2 / 5.0 + w * (2 / 9.0 + w * (2 / 13.0 + w * (2 / 17.0))));
  const double odd = 2 / 3.0 + w * (2 / 7.0 + w * (2 / 11.0 + w * (2 / 15.0)));
  return e * std::numbers::ln2 + s * (even + z * odd);
}

// Plain loops without branches, which the compiler turns into vector code for each instruction set.
inline void draw_requests(const DrawBatch& shared) {
  const DrawBatch batch = shared;  // a copy that the stores cannot alias
  const Random gap(batch.seed, Stream::kArrival), holding(batch.seed, Stream::kHolding);
  const Random pair(batch.seed, Stream::kPair), demand(batch.seed, Stream::kDemand);
  for (int k = 0; k < batch.count; ++k) batch.gaps[k] = 1 - gap.in_lanes(batch.first + k);
  for (int k = 0; k < batch.count; ++k) batch.holdings[k] = 1 - batch.kept * holding.in_lanes(batch.first + k);
  for (int k = 0; k < batch.count; ++k) batch.gaps[k] = 0 - logarithm(batch.gaps[k]);
  for (int k = 0; k < batch.count; ++k) batch.holdings[k] = 0 - batch.erlang * logarithm(batch.holdings[k]);
  const double per_node = 1.0 / batch.nodes;
  for (int k = 0; k < batch.count; ++k) {
    // Among the pairs of different nodes. One pair of a node with itself lies before each `nodes` of them.
    const auto place = static_cast<int>(pair.in_lanes(batch.first + k) * (batch.nodes * (batch.nodes - 1)));
    batch.pairs[k] = place + 1 + static_cast<int>((place + 0.5) * per_node);
  }
  for (int k = 0; k < batch.count; ++k)
    batch.demand_of[k] = static_cast<int>(demand.in_lanes(batch.first + k) * batch.demands);
}

}  // namespace

}  // namespace eonsim
