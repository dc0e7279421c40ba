// The series is scaled to −1 … 1, and differenced until the KPSS test finds it stationary. ARMA models of the result
// are ranked by AICc. A forecast that runs away gives way to the best simpler model, and in the end to the last value.
#include "eonsim/flows/forecast/arima.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "eonsim/flows/forecast/arma.h"

namespace eonsim {
namespace {

constexpr double kKpssFivePercent = 0.463;  // the test's critical value
constexpr int kShortest = 4;                // a series with fewer values is not fitted
constexpr int kRefined = 3;                 // the best first estimates that are refined
constexpr int kMostDifferences = 2;
constexpr double kFlatRange = 1e-11;  // what varies less than this, after scaling, is rounding noise

double mean(std::span<const double> series) {
  return std::accumulate(series.begin(), series.end(), 0.0) / static_cast<double>(series.size());
}

bool is_flat(std::span<const double> series) {
  const auto [low, high] = std::ranges::minmax(series);
  return high - low < kFlatRange;
}

// Differences the series in place until it is stationary. Returns its last value before each differencing.
std::vector<double> make_stationary(std::vector<double>& series) {
  std::vector<double> ends;
  while (ends.size() < kMostDifferences && series.size() > kShortest && !is_flat(series) &&
         kpss(series) > kKpssFivePercent) {
    ends.push_back(series.back());
    std::adjacent_difference(series.begin(), series.end(), series.begin());
    series.erase(series.begin());
  }
  return ends;
}

// Undoes make_stationary() on a forecast.
void integrate(std::span<const double> ends, std::span<double> future) {
  for (int k = static_cast<int>(ends.size()) - 1; k >= 0; --k) {
    double level = ends[k];
    for (double& value : future) {
      level += value;
      value = level;
    }
  }
}

// A sound forecast of a scaled series moves away at most a few times as fast as the past crossed its own range.
bool is_sound(std::span<const double> future, std::size_t past_size) {
  constexpr double kBoundAtStart = 4;
  constexpr double kGrowthPerLengthOfPast = 8;
  for (std::size_t h = 0; h < future.size(); ++h) {
    const double bound =
        kBoundAtStart + kGrowthPerLengthOfPast * static_cast<double>(h) / static_cast<double>(past_size);
    if (!(std::abs(future[h]) < bound)) return false;
  }
  return true;
}

// The last resort is a random walk, ARIMA(0, 1, 0), which repeats the last value.
ArimaOrder repeat_last_value(std::span<const double> past, std::span<double> future) {
  std::ranges::fill(future, past.back());
  return {.d = 1, .fell_back = true};
}

// Lists the models best first. After one differencing the constant is a drift, which the best model keeps only if that
// lowers its AICc. After two there is no constant.
std::vector<Arma> ranked_models(ArmaFitter& fitter, int d) {
  std::vector<Arma> models = fitter.screen(/*with_constant=*/d < 2);
  const int screened = std::min(kRefined, static_cast<int>(models.size()));
  for (int k = 0; k < screened; ++k) {
    if (models[k].q > 0) models[k] = fitter.refine(models[k]);
  }
  std::ranges::stable_sort(models, {}, &Arma::aicc);
  if (d == 1 && !models.empty()) {
    Arma without_drift = models[0];
    without_drift.has_constant = false;
    without_drift.constant = 0;
    without_drift = fitter.refine(without_drift);
    if (without_drift.aicc <= models[0].aicc) models.insert(models.begin(), without_drift);
  }
  return models;
}

// `past` has a range of −1 to 1.
ArimaOrder forecast_scaled(const std::vector<double>& past, std::span<double> future, const Kernels& kernels) {
  std::vector<double> series = past;
  const std::vector<double> ends = make_stationary(series);
  const int d = static_cast<int>(ends.size());
  if (is_flat(series)) {
    std::ranges::fill(future, mean(series));
    integrate(ends, future);
    return {.d = d};
  }

  ArmaFitter fitter(std::move(series), kernels);
  const std::vector<Arma> models = ranked_models(fitter, d);
  int simpler_than = INT32_MAX;
  for (const Arma& model : models) {
    if (model.parameters() >= simpler_than) continue;
    fitter.forecast(model, future);
    integrate(ends, future);
    if (is_sound(future, past.size()))
      return {.p = model.p, .d = d, .q = model.q, .fell_back = simpler_than != INT32_MAX};
    simpler_than = model.parameters();
  }
  return repeat_last_value(past, future);
}

}  // namespace

double kpss(std::span<const double> series) {
  const int n = static_cast<int>(series.size());
  // The long-run variance covers ⌊3√n / 13⌋ lags, with Bartlett's weights.
  const int lags = static_cast<int>(3 * std::sqrt(n) / 13);
  const double level = mean(series);
  double partial = 0;
  double excursions = 0;
  double variance = 0;
  for (int t = 0; t < n; ++t) {
    const double deviation = series[t] - level;
    partial += deviation;
    excursions += partial * partial;
    double neighbours = deviation;
    for (int lag = 1; lag <= std::min(lags, t); ++lag)
      neighbours += (2 - 2.0 * lag / (lags + 1)) * (series[t - lag] - level);
    variance += deviation * neighbours;
  }
  return excursions / (n * variance);
}

ArimaOrder auto_arima(std::span<const double> past, std::span<double> future, const Kernels& kernels) {
  assert(!past.empty());
  const auto [low, high] = std::ranges::minmax(past);
  const double half_range = high / 2 - low / 2;  // halved first, so that it cannot overflow
  if (half_range == 0) {
    std::ranges::fill(future, past.back());
    return {};
  }
  if (past.size() < kShortest) return repeat_last_value(past, future);
  const double middle = low + half_range;
  std::vector<double> scaled(past.size());
  std::ranges::transform(past, scaled.begin(), [&](double value) { return (value - middle) / half_range; });
  const ArimaOrder order = forecast_scaled(scaled, future, kernels);
  for (double& value : future) value = middle + half_range * value;
  if (std::ranges::all_of(future, [](double value) { return std::isfinite(value); })) return order;
  return repeat_last_value(past, future);
}

}  // namespace eonsim
