// Statistics over replications: means with 95% confidence intervals, a permutation test of the gap between treatments,
// and resampling to show what a study with few seeds might report.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "eonsim/scenario.h"
#include "eonsim/settings/columns.h"

namespace eonsim {

using Values = std::vector<double>;

// A running mean and variance, by Welford's method. NaN stands for a run without a value, and is left out.
class Sample {
 public:
  void add(double value);
  // Student's t interval. With several `comparisons` it is widened, by Bonferroni's rule, so that all hold at once.
  Estimate estimate(int comparisons = 1) const;
  std::int64_t count() const { return count_; }
  double sum() const { return sum_; }

 private:
  std::int64_t count_ = 0;
  double sum_ = 0;
  double mean_ = 0;
  double squares_ = 0;  // the sum of squared deviations from the mean
};

Estimate estimate_of(std::span<const double> values, int comparisons = 1);

// Runs in which an event never happens agree exactly, but that does not show that it cannot happen. So an estimate of
// such a result has no interval.
template <class Result>
Estimate without_false_interval(Estimate estimate, double Result::* metric) {
  if (estimate.mean == without_events(metric)) estimate.ci.reset();
  return estimate;
}

inline bool excludes_zero(const Estimate& estimate) {
  return estimate.ci && (estimate.mean > *estimate.ci || -estimate.mean > *estimate.ci);
}

// The gap between the highest and lowest mean of some treatments, each run on the same seeds.
struct Spread {
  double observed;
  double by_chance;  // its 95th percentile, when the treatments are shuffled within each seed
};

Spread spread_of(std::vector<Values> treatments);

// What a study reports, from the mean of each treatment.
using Statistic = std::function<double(const Values& means)>;

enum class Seeding : std::uint8_t { kShared, kIndependent };

// What many small studies would report, in rising order. Each draws `size` different seeds, as a real study
// would: once for all treatments, or anew for each. The treatments must have at least `size` seeds.
Values resample(const std::vector<Values>& treatments, int size, Seeding seeding, const Statistic& statistic);

// The values must be in rising order.
inline double percentile(const Values& sorted, double percent) {
  return sorted[static_cast<std::size_t>(std::lround(percent / 100 * static_cast<double>(sorted.size() - 1)))];
}

}  // namespace eonsim
