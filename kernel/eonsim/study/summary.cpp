// A summary has a running sample for each column of results, so it need not keep the runs.
#include "eonsim/study/summary.h"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "eonsim/settings/choices.h"
#include "eonsim/settings/columns.h"

namespace eonsim {
namespace {

template <class Result>
std::size_t column_number(double Result::* metric) {
  const auto columns = all_columns<Result>();
  const auto found = std::ranges::find(columns, metric, &Column<Result>::value);
  assert(found != columns.end());
  return found - columns.begin();
}

}  // namespace

template <class Result>
Summary<Result>::Summary(KeepBySeed keep)
    : sample_of_column_(all_columns<Result>().size()),
      values_of_column_(keep == KeepBySeed::kAllResults ? sample_of_column_.size() : 1) {}

template <class Result>
Summary<Result>::Summary(const std::vector<Result>& runs) : Summary() {
  for (const Result& run : runs) add(run);
}

template <class Result>
void Summary<Result>::add(const Result& run) {
  const auto columns = all_columns<Result>();
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const double value = run.*columns[k].value;
    sample_of_column_[k].add(value);
    if (k < values_of_column_.size()) values_of_column_[k].push_back(value);
  }
}

template <class Result>
const Sample& Summary<Result>::sample(Metric metric) const {
  return sample_of_column_[column_number(metric)];
}

template <class Result>
const Values& Summary<Result>::operator[](Metric metric) const {
  assert(column_number(metric) < values_of_column_.size());
  return values_of_column_[column_number(metric)];
}

template class Summary<Metrics>;
template class Summary<PoissonMetrics>;

// If neither side ever lost anything, they agree exactly. That does not show that they cannot differ, so such a gain
// has no interval.
Estimate paired_gain(const Values& baseline, const Values& other, int comparisons) {
  Sample gains;
  bool all_are_zero = true;
  for (std::size_t seed = 0; seed < std::min(baseline.size(), other.size()); ++seed) {
    gains.add(baseline[seed] - other[seed]);
    all_are_zero &= baseline[seed] == 0 && other[seed] == 0;
  }
  Estimate gain = gains.estimate(comparisons);
  if (all_are_zero) gain.ci.reset();
  return gain;
}

void RequestSummary::add_stored(PoissonMetrics run) {
  if (std::isnan(run.requests)) run.requests = static_cast<double>(scenario.requests);
  add(run);
}

std::optional<double> RequestSummary::optional_mean(Metric metric) const {
  // Without a model of physics there is no GSNR, although a folder of release 1.1 holds a 0 for it.
  if (metric == &PoissonMetrics::gsnr_db && physics_of(scenario) == Physics::kReach) return std::nullopt;
  const bool has_interval = metric == &PoissonMetrics::dropped || metric == &PoissonMetrics::availability;
  const double mean = has_interval ? estimate(metric).mean : plain_mean(metric);
  // If no run carried a request, none was dropped.
  return metric == &PoissonMetrics::dropped && std::isnan(mean) ? 0 : mean;
}

// Blocked requests come in bursts, and only the bursts are independent. If three of them were to be expected, 95% of
// such studies would see one.
std::optional<double> RequestSummary::blocking_below() const {
  if (estimate(&PoissonMetrics::blocking).mean > 0 || !scenario.replay.empty()) return std::nullopt;
  constexpr double kExpectedBursts = 3;
  // On a link with a load of E that seldom blocks, a burst holds at most about √E requests.
  double burst = 1 + std::sqrt(scenario.erlang);
  // A cut can block all requests until it is repaired.
  if (scenario.failure_rate > 0) burst += scenario.erlang * scenario.repair / scenario.holding;
  return std::min(1.0, kExpectedBursts * burst / sum(&PoissonMetrics::requests));
}

}  // namespace eonsim
