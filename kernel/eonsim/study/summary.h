// The runs of one setting, summed up: each result's mean with its interval, and the gain over another setting, paired
// by seed. The command, the library and Python all get these from here.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "eonsim/scenario.h"
#include "eonsim/study/statistics.h"

namespace eonsim {

// `Result` is Metrics or PoissonMetrics.
template <class Result>
class Summary {
 public:
  using Metric = double Result::*;
  // A study of requests may have millions of short runs, and compares only their blocking.
  enum class KeepBySeed : std::uint8_t { kAllResults, kFirstResult };

  explicit Summary(KeepBySeed keep = KeepBySeed::kAllResults);
  explicit Summary(const std::vector<Result>& runs);

  // In order of seed. A result that is NaN is left out of its mean.
  void add(const Result& run);
  std::size_t runs() const { return values_of_column_[0].size(); }

  Estimate estimate(Metric metric) const { return without_false_interval(sample(metric).estimate(), metric); }
  double sum(Metric metric) const { return sample(metric).sum(); }
  // The sum over the count. It may differ in the last digit from estimate()'s mean, which is a running one.
  double plain_mean(Metric metric) const { return sum(metric) / static_cast<double>(sample(metric).count()); }
  // Each seed's value, of a result that is kept.
  const Values& operator[](Metric metric) const;

 private:
  const Sample& sample(Metric metric) const;

  std::vector<Sample> sample_of_column_;
  std::vector<Values> values_of_column_;
};

// The baseline's values minus the other's, on the seeds that both have. With several `comparisons`, the interval is
// widened so that all hold at once.
Estimate paired_gain(const Values& baseline, const Values& other, int comparisons = 1);

struct FlowSummary : Summary<Metrics> {
  explicit FlowSummary(Scenario first) : scenario(std::move(first)) {}

  Scenario scenario;  // of the first seed
};

inline Estimate paired_gain(const FlowSummary& baseline, const FlowSummary& other,
                            double Metrics::* metric = &Metrics::bbp, int comparisons = 1) {
  return paired_gain(baseline[metric], other[metric], comparisons);
}

struct RequestSummary : Summary<PoissonMetrics> {
  explicit RequestSummary(PoissonScenario first) : Summary(KeepBySeed::kFirstResult), scenario(std::move(first)) {}

  // For a run of a grid, which may come from a folder that does not say how many requests were counted.
  void add_stored(PoissonMetrics run);
  // The mean that a table shows for a result that exists only under some flags.
  std::optional<double> optional_mean(Metric metric) const;
  // If none of the drawn requests was blocked, this is the 95% upper bound on the blocking.
  std::optional<double> blocking_below() const;

  PoissonScenario scenario;            // of the first seed
  std::optional<double> erlang_ci;     // of a load that was searched for
  std::optional<double> erlang_bound;  // with such a search and --bound; NaN if none was found
};

}  // namespace eonsim
