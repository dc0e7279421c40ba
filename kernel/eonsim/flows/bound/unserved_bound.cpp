// Each iteration starts from the prices of the one before. Most have room for all their flows, and get only the few
// steps that show this.
#include "eonsim/flows/bound/unserved_bound.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <numeric>

#include "eonsim/flows/bound/price_ascent.h"
#include "eonsim/support/parallel.h"

namespace eonsim {
namespace {

// Stretches of so many iterations are worked on in parallel. It is fixed, so that threads change no result.
constexpr int kIterationsPerStretch = 250;

constexpr PriceAscent::Effort kFromScratch = {.steps = 300, .first_size = 0.5, .shrinking = 0.985};
constexpr PriceAscent::Effort kTracking = {.steps = 2, .first_size = 0.1, .shrinking = 1};
constexpr PriceAscent::Effort kRefining = {.steps = 16, .first_size = 0.07, .shrinking = 0.93};
// An iteration is refined if its cost comes this close to the worth of the slices.
constexpr double kNearlyFull = 0.98;

// At the best prices, the pairs rent just what the slices are worth.
bool is_balanced(const Relaxation::Response& response, std::span<const Price> prices) {
  constexpr int kPartsOfWorth = 20;
  const Price rent = std::inner_product(prices.begin(), prices.end(), response.slices_of_link.begin(), Price{0});
  return std::abs(rent - response.worth) <= response.worth / kPartsOfWorth;
}

// The Mb/s that any allocator loses of the flows that the relaxation has now.
std::int64_t least_loss(Relaxation& relaxation, PriceAscent& ascent) {
  constexpr int kMostRounds = 6;
  Price best = 0;
  for (int round = 0; round < kMostRounds; ++round) {
    ascent.improve(kRefining);
    const Relaxation::Response& response = relaxation.respond(ascent.mean_prices(), Among::kAll);
    best = std::max(best, response.cost - response.worth);
    if (best == 0 || is_balanced(response, ascent.mean_prices())) break;
  }
  // A loss is a whole number of Mb/s, so a bound on it may be rounded up.
  return (best + kLossPerMbps - 1) / kLossPerMbps;
}

}  // namespace

double unserved_bound(const FlowWorld& world, Clients clients, const std::function<void()>& alive) {
  std::atomic<std::int64_t> flow = 0;
  std::atomic<std::int64_t> lost = 0;
  parallel_for((world.iterations() - 1) / kIterationsPerStretch + 1, [&](int stretch) {
    Relaxation relaxation(world, clients);
    PriceAscent ascent(relaxation);
    const auto cursor = world.traffic->cursor();
    Aligned<Mbps> frame(world.traffic->layout().size);
    const int first = stretch * kIterationsPerStretch + 1;
    const int last = std::min(world.iterations(), first + kIterationsPerStretch - 1);
    for (int t = first; t <= last; ++t) {
      alive();
      cursor->read(t, frame);
      flow += relaxation.load(frame);
      if (ascent.improve(t == first ? kFromScratch : kTracking) >= kNearlyFull) lost += least_loss(relaxation, ascent);
    }
  });
  // This is the division that makes `unserved`, so rounding cannot lift the bound above that.
  return flow > 0 ? static_cast<double>(lost) / static_cast<double>(flow) : 0;
}

}  // namespace eonsim
