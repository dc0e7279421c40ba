// The forecasts that relocation policies ask for: each node's traffic summed over the horizon, or every flow for a
// rehearsal. No series depends on which DC serves a client, so one fit serves every run of a seed.
#pragma once

#include <memory>
#include <tuple>
#include <vector>

#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/plugins.h"
#include "eonsim/support/memo.h"

namespace eonsim {

// The window is first … now − 1, and the horizon now … last.
struct ForecastWindow {
  int first;
  int now;
  int last;
  friend auto operator<=>(const ForecastWindow&, const ForecastWindow&) = default;
};

// A node's service series is its traffic to and from the cloud, and its fixed series is all its other traffic.
enum class Series : std::uint8_t { kService, kFixed };

struct ForecastCounts {
  int forecasts = 0;
  int fallbacks = 0;
};

struct NodeForecast {
  std::vector<double> sum_of_node;  // Mb/s over the horizon
  ForecastCounts counts;
};

struct FrameForecast {
  TrafficTable frames;
  ForecastCounts counts;
};

// Each node's series over iterations first … last.
std::vector<std::vector<double>> node_series(const Traffic& traffic, Series series, int first, int last);

// Forecasts of one seed's traffic. Threads may share it.
class Forecasts {
 public:
  // Without a forecaster, forecasts are perfect. Only the nodes that are not DCs have a service series.
  Forecasts(std::vector<bool> is_dc, std::shared_ptr<const Forecaster> forecaster)
      : is_dc_(std::move(is_dc)), forecaster_(std::move(forecaster)) {}

  std::shared_ptr<const NodeForecast> nodes(const Traffic& traffic, Series series, const ForecastWindow& window) const;
  // Every flow over the horizon, for a rehearsal.
  FrameForecast frames(const Traffic& traffic, const ForecastWindow& window) const;

 private:
  static constexpr std::size_t kMostRemembered = 512;

  // Replaces each series of `past` that is not empty by its forecast, in parallel. No value comes out below zero.
  ForecastCounts replace_by_forecasts(std::vector<std::vector<double>>& past, int horizon) const;

  std::vector<bool> is_dc_;
  std::shared_ptr<const Forecaster> forecaster_;
  Memo<std::pair<Series, ForecastWindow>, NodeForecast> node_forecasts_{kMostRemembered};
};

}  // namespace eonsim
