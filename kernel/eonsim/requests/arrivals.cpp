#include "eonsim/requests/arrivals.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "eonsim/formats/tables/replay.h"
#include "eonsim/support/random.h"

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

int pick(const Odds& odds, double draw) {
  const double mark = std::min(draw * odds.back(), std::nextafter(odds.back(), 0.0));
  // Without a branch on the comparison, which no predictor could learn.
  std::size_t first = 0;
  for (std::size_t count = odds.size(); count > 1; count -= count / 2)
    first += odds[first + count / 2 - 1] <= mark ? count / 2 : 0;
  return static_cast<int>(first);
}

}  // namespace

Arrivals::Arrivals(const RequestWorld& world) : world_(&world) {}

void Arrivals::advance(int most) {
  first_ += size();
  world_->open_replay ? read(most) : draw(most);
}

void Arrivals::resize(std::size_t count) {
  times.resize(count);
  holdings.resize(count);
  pairs.resize(count);
  demand_of.resize(count);
}

void Arrivals::draw(int most) {
  const RequestWorld& world = *world_;
  const auto count = static_cast<int>(std::min<std::int64_t>(most, *world.warm_up + world.requests - first_));
  resize(count);
  const Random gap(world.seed, Stream::kArrival), holding(world.seed, Stream::kHolding);
  const Random pair(world.seed, Stream::kPair), demand(world.seed, Stream::kDemand);
  // Drawing again above twice the mean is the same as using only this much of the distribution.
  const double kept = world.truncated ? 1 - std::exp(-2.0) : 1;
  const int nodes = world.paths->nodes;
  for (int k = 0; k < count; ++k) {
    times[k] = 1 - gap(first_ + k);
    holdings[k] = 1 - kept * holding(first_ + k);
    const int distinct = pair.below(nodes * (nodes - 1), first_ + k);
    pairs[k] = distinct + 1 + distinct / nodes;
    demand_of[k] = demand.below(static_cast<int>(world.demands.sizes.size()), first_ + k);
  }
  for (double& time : times) time = logarithm(time);
  for (double& time : holdings) time = 0 - world.erlang * logarithm(time);
  for (double& time : times) time = time_ -= time;
  for (int k = 0; world.pair_odds && k < count; ++k) pairs[k] = pick(*world.pair_odds, pair(first_ + k));
  for (int k = 0; !world.demand_odds.empty() && k < count; ++k)
    demand_of[k] = pick(world.demand_odds, demand(first_ + k));
}

void Arrivals::read(int most) {
  if (!file_.reader) {
    file_.reader = world_->open_replay();
    for (std::int64_t k = 0; k < first_; ++k) file_.reader->next();
  }
  resize(0);
  replayed_ = {file_.reader->by_width()};
  for (std::optional<ReplayedRequest> request; size() < most && (request = file_.reader->next());) {
    demand_of.push_back(size());
    times.push_back(request->time);
    holdings.push_back(request->holding);
    pairs.push_back(request->pair);
    replayed_.add(request->size, world_->paths->formats, world_->band->guard);
    marked_warm_up_ += request->warm_up ? 1 : 0;
  }
  if (size() == 0 && first_ <= warm_up()) refuse("--replay: none of its ", first_, " requests comes after the warm-up");
}

}  // namespace eonsim
