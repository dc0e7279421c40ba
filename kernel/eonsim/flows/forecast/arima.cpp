#include "eonsim/flows/forecast/arima.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "eonsim/flows/forecast/arma.h"

namespace eonsim {
namespace {

constexpr double kKpssFivePercent = 0.463;
constexpr int kShortest = 4;
constexpr int kRefined = 3;

double mean(std::span<const double> series) {
  return std::accumulate(series.begin(), series.end(), 0.0) / static_cast<double>(series.size());
}

// For a series scaled to a range of 2.
bool is_flat(std::span<const double> series) {
  const auto [low, high] = std::ranges::minmax(series);
  return high - low < 1e-11;
}

std::vector<Arma> ranked_models(ArmaFitter& fitter, int d) {
  std::vector<Arma> models = fitter.screen(d < 2);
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
  std::vector<double> ends;  // the last value before each differencing
  while (ends.size() < 2 && series.size() > kShortest && !is_flat(series) && kpss(series) > kKpssFivePercent) {
    ends.push_back(series.back());
    std::adjacent_difference(series.begin(), series.end(), series.begin());
    series.erase(series.begin());
  }
  const int d = static_cast<int>(ends.size());
  const auto integrate = [&] {
    for (int k = d - 1; k >= 0; --k) {
      double level = ends[k];
      for (double& value : future) value = level += value;
    }
  };
  if (is_flat(series)) {
    std::ranges::fill(future, mean(series));
    integrate();
    return {.d = d};
  }

  // A sound forecast moves away at most a few times as fast as the past crossed its own range.
  const auto sound = [&] {
    for (std::size_t h = 0; h < future.size(); ++h) {
      if (!(std::abs(future[h]) < 4 + 8 * static_cast<double>(h) / static_cast<double>(past.size()))) return false;
    }
    return true;
  };
  ArmaFitter fitter(std::move(series), kernels);
  const std::vector<Arma> models = ranked_models(fitter, d);
  int simpler_than = INT32_MAX;
  for (const Arma& model : models) {
    if (model.parameters() >= simpler_than) continue;
    fitter.forecast(model, future);
    integrate();
    if (sound()) return {model.p, d, model.q, simpler_than != INT32_MAX};
    simpler_than = model.parameters();
  }
  std::ranges::fill(future, past.back());
  return {.d = 1, .fell_back = true};
}

}  // namespace

double kpss(std::span<const double> series) {
  const int n = static_cast<int>(series.size());
  const int lags = static_cast<int>(3 * std::sqrt(n) / 13);
  const double level = mean(series);
  double partial = 0;
  double excursions = 0;
  double variance = 0;  // long-run, with Bartlett's weights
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
  const auto [low, high] = std::ranges::minmax(past);
  const double half_range = high / 2 - low / 2;
  if (half_range == 0 || past.size() < kShortest) {
    std::ranges::fill(future, past.back());
    return {.d = half_range == 0 ? 0 : 1, .fell_back = half_range != 0};
  }
  const double middle = low + half_range;
  std::vector<double> scaled(past.size());
  std::ranges::transform(past, scaled.begin(), [&](double value) { return (value - middle) / half_range; });
  const ArimaOrder order = forecast_scaled(scaled, future, kernels);
  for (double& value : future) value = middle + half_range * value;
  if (std::ranges::all_of(future, [](double value) { return std::isfinite(value); })) return order;
  std::ranges::fill(future, past.back());
  return {.d = 1, .fell_back = true};
}

}  // namespace eonsim
