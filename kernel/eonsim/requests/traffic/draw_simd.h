// Draws the gaps, holding times, pairs and demands of a batch of requests. It is compiled for each instruction set (see
// simd/lanes.h), and gives the same bits on all of them.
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
  // Split x into m · 2^e with m in [√½, √2). Adding the distance from √½ to 1 to its bits carries into the exponent
  // just if its mantissa is √2 or more. So 6 = 1.5 · 2² becomes 0.75 · 2³.
  constexpr auto kLeast = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  constexpr auto kOne = std::bit_cast<std::uint64_t>(1.0);
  const std::uint64_t bits = std::bit_cast<std::uint64_t>(x) + (kOne - kLeast);
  // A whole number n in the low bits of 2^52 reads as 2^52 + n, which needs no conversion. 1023 is the exponent's bias.
  const double e = std::bit_cast<double>(bits >> 52 | std::bit_cast<std::uint64_t>(0x1p52)) - (0x1p52 + 1023);
  // The shifts clear the 12 bits of the sign and the exponent.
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
  const Random gap(batch.seed, Stream::kArrival);
  const Random holding(batch.seed, Stream::kHolding);
  const Random pair(batch.seed, Stream::kPair);
  const Random demand(batch.seed, Stream::kDemand);
  // −ln(1 − u) is exponential. Subtracting from 0, unlike negating, never gives −0.
  for (int k = 0; k < batch.count; ++k) batch.gaps[k] = 1 - gap.vectorisable(batch.first + k);
  for (int k = 0; k < batch.count; ++k) batch.holdings[k] = 1 - batch.kept * holding.vectorisable(batch.first + k);
  for (int k = 0; k < batch.count; ++k) batch.gaps[k] = 0 - logarithm(batch.gaps[k]);
  for (int k = 0; k < batch.count; ++k) batch.holdings[k] = 0 - batch.erlang * logarithm(batch.holdings[k]);
  const double per_node = 1.0 / batch.nodes;
  for (int k = 0; k < batch.count; ++k) {
    // Draw among the pairs of different nodes, and skip those of a node with itself, one before each `nodes` others.
    // With three nodes, the places 0 … 5 become the pairs 1, 2, 3, 5, 6 and 7. The 0.5 keeps the quotient clear of
    // whole numbers, where rounding could make it one too low.
    const auto place = static_cast<int>(pair.vectorisable(batch.first + k) * (batch.nodes * (batch.nodes - 1)));
    batch.pairs[k] = place + 1 + static_cast<int>((place + 0.5) * per_node);
  }
  for (int k = 0; k < batch.count; ++k)
    batch.demand_of[k] = static_cast<int>(demand.vectorisable(batch.first + k) * batch.demands);
}

}  // namespace

}  // namespace eonsim
