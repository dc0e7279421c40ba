// While all flows fit, the best prices are zero, and those would say nothing about the next iteration. So the links
// then count as just small enough to be full, which keeps the prices on the most crowded of them.
#include "eonsim/flows/bound/price_ascent.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace eonsim {
namespace {

constexpr Price kFirstPrice = 100 * kLossPerMbps;
// A step treats each price as higher by this much, so that one near zero can rise again.
constexpr double kPriceOffset = 20 * kLossPerMbps;
// The weights of the latest step in the fading means.
constexpr double kWeightInMean = 0.2;
constexpr double kWeightInMeanSquare = 0.05;

}  // namespace

PriceAscent::PriceAscent(Relaxation& relaxation)
    : relaxation_(relaxation), prices_(relaxation.capacities().size(), kFirstPrice), excess_of_link_(prices_.size()) {}

double PriceAscent::improve(const Effort& effort) {
  const int first_averaged = effort.steps / 3;
  mean_prices_.assign(prices_.size(), 0);
  double size = effort.first_size;
  double highest_ratio = 0;
  for (int step = 0; step < effort.steps; ++step) {
    steps_on_shortlists_ = (steps_on_shortlists_ + 1) % kStepsPerFullSearch;
    const Among among = steps_on_shortlists_ == 0 ? Among::kAll : Among::kShortlist;
    const Relaxation::Response& response = relaxation_.respond(prices_, among);
    const double ratio = static_cast<double>(response.cost) / static_cast<double>(std::max<Price>(response.worth, 1));
    highest_ratio = std::max(highest_ratio, ratio);
    move_prices(response, std::min(ratio, 1.0), size);
    size *= effort.shrinking;
    if (step >= first_averaged) std::ranges::transform(mean_prices_, prices_, mean_prices_.begin(), std::plus<>());
  }
  for (Price& sum : mean_prices_) sum /= effort.steps - first_averaged;
  return highest_ratio;
}

void PriceAscent::move_prices(const Relaxation::Response& response, double share_of_capacity, double size) {
  for (std::size_t link = 0; link < prices_.size(); ++link) {
    const double now =
        static_cast<double>(response.slices_of_link[link]) - share_of_capacity * relaxation_.capacities()[link];
    Excess& excess = excess_of_link_[link];
    excess.mean += kWeightInMean * (now - excess.mean);
    excess.mean_square += (excess.mean_square > 0 ? kWeightInMeanSquare : 1) * (now * now - excess.mean_square);
    if (excess.mean_square == 0) continue;
    const auto price = static_cast<double>(prices_[link]);
    const double change = size * (price + kPriceOffset) * excess.mean / std::sqrt(excess.mean_square);
    // No price is zero, so that a path with fewer links wins where all are nearly free.
    prices_[link] =
        static_cast<Price>(std::clamp(price + change, 1.0, static_cast<double>(relaxation_.highest_price())));
  }
}

}  // namespace eonsim
