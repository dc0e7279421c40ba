#include "eonsim/requests/arrivals.h"

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace eonsim {
namespace {

// The natural logarithm of a positive, normal number, to about 1e-15. Unlike the C library's and xsimd's, it gives
// the same bits on every processor; and it has no branch, so a loop over it is vectorised.
double logarithm(double x) {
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

}  // namespace

Arrivals::Arrivals(const PoissonScenario& scenario, int nodes, int demands)
    : gap_(scenario.seed, Stream::kArrival),
      holding_(scenario.seed, Stream::kHolding),
      pair_(scenario.seed, Stream::kPair),
      demand_(scenario.seed, Stream::kDemand),
      erlang_(scenario.erlang),
      // Drawing again above twice the mean is the same as using only this much of the distribution.
      kept_(scenario.preset == "deeprmsa" && !scenario.no_truncate ? 1 - std::exp(-2.0) : 1),
      demands_(demands) {
  for (int pair = 0; pair < nodes * nodes; ++pair) {
    if (pair % (nodes + 1) != 0) pairs_.push_back(pair);
  }
}

void Arrivals::draw_batch() {
  std::array<double, 2 * kBatch> draws;
  for (std::size_t k = 0; k < kBatch; ++k) {
    draws[k] = 1 - gap_(index_ + k);
    draws[kBatch + k] = 1 - kept_ * holding_(index_ + k);
  }
  for (double& draw : draws) draw = logarithm(draw);
  for (std::size_t k = 0; k < kBatch; ++k) {
    time_ -= draws[k];
    batch_[k] = {time_, time_ - erlang_ * draws[kBatch + k],
                 pairs_[pair_.below(static_cast<int>(pairs_.size()), index_ + k)], demand_.below(demands_, index_ + k)};
  }
}

}  // namespace eonsim
