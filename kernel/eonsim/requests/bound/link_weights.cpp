// Each step routes all requests at least weight, and then raises the weights of the links that are fuller than the
// mean. The best weights are then rounded to small numbers, as a cut's are.
#include "eonsim/requests/bound/link_weights.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eonsim {
namespace {

constexpr int kSteps = 150;
constexpr double kFirstStepSize = 2;
constexpr double kShrinking = 0.98;
constexpr double kWeightInDrift = 0.3;  // of the latest step
constexpr double kMostDrift = 0.3;
// A moment is given up if it fills no cut to this share after so many steps.
constexpr double kPromisingFullness = 0.85;
constexpr int kStepsBeforeGivingUp = 30;
// During the steps, the highest weight is this.
constexpr int kFineScale = 1 << 20;

LinkWeights rounded(const std::vector<double>& real, int highest) {
  const double scale = highest / std::ranges::max(real);
  LinkWeights weights;
  weights.reserve(real.size());
  for (const double weight : real) weights.push_back(std::llround(weight * scale));
  return weights;
}

// Multiples of the same weights give the same bound, and are made equal so that they are tried once.
LinkWeights in_lowest_terms(LinkWeights weights) {
  const Price divisor = std::ranges::fold_left(weights, Price{0}, [](Price a, Price b) { return std::gcd(a, b); });
  for (Price& weight : weights) weight /= divisor;
  return weights;
}

class Moment {
 public:
  Moment(Needs& needs, std::span<const RequestKind> kinds, std::span<const int> counts)
      : needs_(needs), kinds_(kinds), counts_(counts) {}

  // Routes the requests, and returns their needs over the weighted capacity.
  double route(const LinkWeights& weights, Among among) {
    slices_of_link_.assign(weights.size(), 0);
    double sum = 0;
    const std::span<const Needs::Need> needs = needs_.of(kinds_, weights, among);
    for (std::size_t k = 0; k < needs.size(); ++k) {
      sum += static_cast<double>(needs[k].weighted_slices) * counts_[k];
      const std::int64_t slices = std::int64_t{needs[k].width} * counts_[k];
      for (const LinkId link : needs_.paths().links(needs[k].path)) slices_of_link_[link] += slices;
    }
    return sum / static_cast<double>(std::max<Price>(needs_.weighted_capacity(weights), 1));
  }

  // The share of a link's slices that the latest routing takes, which may be above 1.
  double fullness(std::size_t link) const {
    constexpr double kLeastSlices = 0.5;
    return static_cast<double>(slices_of_link_[link]) / std::max<double>(needs_.capacities()[link], kLeastSlices);
  }

 private:
  Needs& needs_;
  std::span<const RequestKind> kinds_;
  std::span<const int> counts_;
  std::vector<std::int64_t> slices_of_link_;
};

// Empty if the moment is given up.
std::vector<double> best_real_weights(Moment& moment, std::size_t links) {
  std::vector<double> weights(links, 1);
  std::vector<double> drift(links);
  std::vector<double> best = weights;
  double best_ratio = 0;
  double size = kFirstStepSize;
  for (int step = 0; step < kSteps; ++step) {
    if (step == kStepsBeforeGivingUp && best_ratio < kPromisingFullness) return {};
    const Among among = step % kStepsPerFullSearch == 0 ? Among::kAll : Among::kShortlist;
    const double ratio = moment.route(rounded(weights, kFineScale), among);
    if (ratio == 0) break;
    if (ratio > best_ratio) {
      best_ratio = ratio;
      best = weights;
    }
    for (std::size_t link = 0; link < links; ++link) {
      const double excess = std::clamp(moment.fullness(link) / ratio - 1, -kMostDrift, kMostDrift);
      drift[link] += kWeightInDrift * (excess - drift[link]);
      // This is close to exp(size · drift), whose last bit would depend on the maths library.
      weights[link] *= (2 + size * drift[link]) / (2 - size * drift[link]);
    }
    size *= kShrinking;
  }
  return best;
}

}  // namespace

std::vector<LinkWeights> weights_for_moment(Needs& needs, std::span<const RequestKind> kinds,
                                            std::span<const int> counts) {
  Moment moment(needs, kinds, counts);
  const std::vector<double> real = best_real_weights(moment, needs.capacities().size());
  if (real.empty()) return {};
  LinkWeights best;
  double best_ratio = -1;
  for (const int highest : {1, 2, 3, 4, 6, 12, 60}) {
    LinkWeights weights = rounded(real, highest);
    if (const double ratio = moment.route(weights, Among::kAll); ratio > best_ratio) {
      best_ratio = ratio;
      best = std::move(weights);
    }
  }
  // The plain cut is kept too, as it often holds at other moments.
  return {in_lowest_terms(best), rounded(real, 1)};
}

}  // namespace eonsim
