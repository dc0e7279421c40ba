// The shuffles and resamples draw from fixed seeds, so the same runs always give the same figures.
#include "eonsim/study/statistics.h"

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "eonsim/support/random.h"

namespace eonsim {

void Sample::add(double value) {
  if (std::isnan(value)) return;
  sum_ += value;
  const double before = value - mean_;
  ++count_;
  mean_ += before / static_cast<double>(count_);
  squares_ += before * (value - mean_);
}

Estimate Sample::estimate(int comparisons) const {
  if (count_ < 2) return {.mean = count_ > 0 ? mean_ : NAN, .ci = std::nullopt};
  constexpr double kUpperTail = 0.025;  // of a two-sided 95% interval
  // Without this Boost works in long double, which is slow and differs between processors.
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const auto n = static_cast<double>(count_);
  const double t =
      quantile(complement(boost::math::students_t_distribution<double, InDoubles>(n - 1), kUpperTail / comparisons));
  return {.mean = mean_, .ci = t * std::sqrt(squares_ / (n - 1) / n)};
}

Estimate estimate_of(std::span<const double> values, int comparisons) {
  Sample sample;
  for (const double value : values) sample.add(value);
  return sample.estimate(comparisons);
}

Spread spread_of(std::vector<Values> treatments) {
  constexpr int kShuffles = 2000;
  const auto gap = [&] {
    Values means;
    for (const Values& runs : treatments)
      means.push_back(std::accumulate(runs.begin(), runs.end(), 0.0) / static_cast<double>(runs.size()));
    return std::ranges::max(means) - std::ranges::min(means);
  };
  const double observed = gap();
  const Random random(1, Stream::kShuffle);
  std::uint64_t draw = 0;
  Values gaps;
  for (int shuffle = 0; shuffle < kShuffles; ++shuffle) {
    for (std::size_t seed = 0; seed < treatments[0].size(); ++seed) {
      for (int k = 1; k < std::ssize(treatments); ++k)
        std::swap(treatments[k][seed], treatments[random.below(k + 1, draw++)][seed]);
    }
    gaps.push_back(gap());
  }
  std::ranges::sort(gaps);
  return {.observed = observed, .by_chance = gaps[kShuffles * 95 / 100]};
}

Values resample(const std::vector<Values>& treatments, int size, Seeding seeding, const Statistic& statistic) {
  assert(size <= std::ssize(treatments[0]));
  constexpr int kStudies = 20'000;
  const Random random(1, Stream::kResample);
  std::uint64_t draw = 0;
  std::vector<int> seeds(treatments[0].size());
  std::iota(seeds.begin(), seeds.end(), 0);
  Values means(treatments.size());
  Values reported;
  for (int study = 0; study < kStudies; ++study) {
    for (std::size_t k = 0; k < treatments.size(); ++k) {
      if (k == 0 || seeding == Seeding::kIndependent) {
        // A partial Fisher-Yates shuffle brings a random choice of seeds to the front.
        for (int place = 0; place < size; ++place)
          std::swap(seeds[place], seeds[place + random.below(static_cast<int>(seeds.size()) - place, draw++)]);
      }
      double sum = 0;
      for (const int seed : std::span(seeds).first(size)) sum += treatments[k][seed];
      means[k] = sum / size;
    }
    reported.push_back(statistic(means));
  }
  std::ranges::sort(reported);
  return reported;
}

}  // namespace eonsim
