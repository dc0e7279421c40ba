// Each random value is a function of the seed and the request's number, so the size of a batch changes no request.
#include "eonsim/requests/traffic/arrivals.h"

#include <algorithm>
#include <cmath>

#include "eonsim/formats/tables/replay.h"
#include "eonsim/requests/traffic/batches.h"
#include "eonsim/support/random.h"

namespace eonsim {
namespace {

int pick(const CumulativeWeights& weights, double draw) {
  const double mark = std::min(draw * weights.back(), std::nextafter(weights.back(), 0.0));
  // This binary search has no branch on the comparison, which no predictor could learn.
  std::size_t first = 0;
  for (std::size_t count = weights.size(); count > 1; count -= count / 2)
    first += weights[first + count / 2 - 1] <= mark ? count / 2 : 0;
  return static_cast<int>(first);
}

}  // namespace

void Arrivals::advance(int most) {
  first_ += size();
  if (world_->is_replayed()) {
    read(most);
  } else {
    draw(most);
  }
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
  // Drawing again above twice the mean is the same as using only so much of the distribution.
  const double kept = world.truncated ? 1 - std::exp(-2.0) : 1;
  world.kernels->draw_requests({.seed = seed_,
                                .first = first_,
                                .count = count,
                                .erlang = world.erlang,
                                .kept = kept,
                                .nodes = world.paths->nodes,
                                .demands = static_cast<int>(world.demands.sizes.size()),
                                .gaps = times.data(),
                                .holdings = holdings.data(),
                                .pairs = pairs.data(),
                                .demand_of = demand_of.data()});
  double now = time_;
  for (double& gap_then_time : times) {
    now += gap_then_time;
    gap_then_time = now;
  }
  time_ = now;

  // The kernel draws evenly. Weights replace its choice, from the same random values.
  if (world.pair_weights) {
    const Random random(seed_, Stream::kPair);
    for (int k = 0; k < count; ++k) pairs[k] = pick(*world.pair_weights, random(first_ + k));
  }
  if (!world.demand_weights.empty()) {
    const Random random(seed_, Stream::kDemand);
    for (int k = 0; k < count; ++k) demand_of[k] = pick(world.demand_weights, random(first_ + k));
  }
}

void Arrivals::read(int most) {
  if (!file_.reader) {
    file_.reader = world_->open_replay();
    for (std::int64_t k = 0; k < first_; ++k) file_.reader->next();
  }
  resize(0);
  replayed_departures.clear();
  replayed_ = {.by_width = file_.reader->by_width()};
  while (size() < most) {
    const std::optional<ReplayedRequest> request = file_.reader->next();
    if (!request) break;
    demand_of.push_back(size());
    times.push_back(request->time);
    holdings.push_back(request->holding);
    replayed_departures.push_back(request->departure);
    pairs.push_back(request->pair);
    replayed_.add(request->size, *world_->paths, world_->spectrum_plan->guard);
    if (request->warm_up) ++marked_warm_up_;
  }
  if (size() == 0 && first_ <= warm_up())
    refuse_flag("replay", "none of its ", first_, " requests comes after the warm-up");
}

int widest_request(const RequestWorld& world) {
  if (!world.is_replayed()) return std::ranges::max(world.demands.widths);
  const auto reader = world.open_replay();
  double largest = 1e-3;
  while (const auto request = reader->next()) largest = std::max(largest, request->size);
  Demands one = {.by_width = reader->by_width()};
  one.add(largest, *world.paths, world.spectrum_plan->guard);
  return std::ranges::max(one.widths);
}

}  // namespace eonsim
