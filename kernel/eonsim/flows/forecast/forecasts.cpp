// The series are read afresh from the traffic, and handed to the forecaster in parallel. For a rehearsal only the
// service flows are fitted. The fixed flows are too many for that and change slowly, so each follows its latest trend,
// damped.
#include "eonsim/flows/forecast/forecasts.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "eonsim/support/error.h"

namespace eonsim {
namespace {

// A rehearsal's service flows are fitted on this many iterations, however often its policy tries.
constexpr int kServiceMemory = 300;
// A fixed flow's trend is its mean change over this many iterations.
constexpr int kTrendMemory = 16;
// The trend keeps this share of its slope from one iteration to the next.
constexpr double kTrendDamping = 0.99;
// The bound on a forecast flow is a constant, since the traffic's own peak would be knowledge of the future.
constexpr Mbps kHighestFlow = 500'000'000;
// A pair has its fixed flow, and at most two service flows.
constexpr Mbps kHighestOfPair = 3 * kHighestFlow;

Mbps as_rate(double value) { return static_cast<Mbps>(std::clamp<double>(value, 0, kHighestFlow)); }

std::int64_t traffic_of_node(const FrameLayout& layout, std::span<const Mbps> frame, Series series, int node) {
  if (series == Series::kService) return std::int64_t{frame[layout.up(node)]} + frame[layout.down(node)];
  std::int64_t sum = 0;
  for (int other = 0; other < layout.nodes; ++other) {
    sum += std::int64_t{frame[node * layout.nodes + other]} + frame[other * layout.nodes + node];
  }
  return sum;
}

}  // namespace

std::vector<std::vector<double>> node_series(const Traffic& traffic, Series series, int first, int last) {
  const FrameLayout& layout = traffic.layout();
  std::vector<std::vector<double>> values(layout.nodes, std::vector<double>(last - first + 1));
  Aligned<Mbps> frame(layout.size);
  const auto cursor = traffic.cursor();
  for (int t = first; t <= last; ++t) {
    cursor->read(t, frame);
    for (int node = 0; node < layout.nodes; ++node) {
      values[node][t - first] = static_cast<double>(traffic_of_node(layout, frame, series, node));
    }
  }
  return values;
}

ForecastCounts Forecasts::replace_by_forecasts(std::vector<std::vector<double>>& past, int horizon) const {
  std::atomic<int> forecasts = 0;
  std::atomic<int> fallbacks = 0;
  parallel_for(static_cast<int>(past.size()), [&](int k) {
    if (past[k].empty()) return;
    std::vector<double> future(horizon);
    ++forecasts;
    if (!forecaster_->forecast(past[k], future)) ++fallbacks;
    for (double& value : future) {
      if (!std::isfinite(value)) refuse_call("illegal forecast: a value of ", value);
      value = std::max(value, 0.0);
    }
    past[k] = std::move(future);
  });
  return {.forecasts = forecasts, .fallbacks = fallbacks};
}

std::shared_ptr<const NodeForecast> Forecasts::nodes(const Traffic& traffic, Series series,
                                                     const ForecastWindow& window) const {
  return node_forecasts_.get({series, window}, [&] {
    NodeForecast result;
    auto values = forecaster_ ? node_series(traffic, series, window.first, window.now - 1)
                              : node_series(traffic, series, window.now, window.last);
    if (series == Series::kService) {
      for (std::size_t node = 0; node < values.size(); ++node) {
        if (is_dc_[node]) values[node].clear();
      }
    }
    if (forecaster_) result.counts = replace_by_forecasts(values, window.last - window.now + 1);
    for (const auto& future : values) result.sum_of_node.push_back(std::accumulate(future.begin(), future.end(), 0.0));
    return result;
  });
}

FrameForecast Forecasts::frames(const Traffic& traffic, const ForecastWindow& window) const {
  if (!forecaster_) return {.frames = TrafficTable(traffic, window.now, window.last), .counts = {}};
  const FrameLayout& layout = traffic.layout();
  const int latest = window.now - 1;
  const int earlier = std::max(1, latest - kTrendMemory);
  Aligned<Mbps> frame(layout.size);
  Aligned<Mbps> earlier_frame(layout.size);
  std::vector<std::vector<double>> service(2 * is_dc_.size());  // in the frame's order: all up, then all down
  const auto cursor = traffic.cursor();
  for (int t = std::max(1, window.now - kServiceMemory); t <= latest; ++t) {
    cursor->read(t, frame);
    if (t == earlier) earlier_frame = frame;
    for (int k = 0; k < 2 * layout.nodes; ++k) {
      if (!is_dc_[k % layout.nodes]) service[k].push_back(frame[layout.pairs + k]);
    }
  }

  FrameForecast result = {.frames = TrafficTable(layout.nodes, window.now, window.last, kHighestOfPair),
                          .counts = replace_by_forecasts(service, window.last - window.now + 1)};
  // By iteration t, a fixed flow has moved on by `reach` times its change from `earlier` to `latest`.
  double reach = 0;
  for (int t = window.now; t <= window.last; ++t) {
    reach = kTrendDamping * (reach + 1.0 / std::max(1, latest - earlier));
    const auto future = result.frames.frame(t);
    const auto continued = [&](Mbps now, Mbps before) { return as_rate(now + reach * (now - before)); };
    for (int pair = 0; pair < layout.pairs; ++pair) future[pair] = continued(frame[pair], earlier_frame[pair]);
    future[layout.between_dcs()] = continued(frame[layout.between_dcs()], earlier_frame[layout.between_dcs()]);
    for (int k = 0; k < 2 * layout.nodes; ++k) {
      if (!service[k].empty()) future[layout.pairs + k] = as_rate(service[k][t - window.now]);
    }
  }
  return result;
}

}  // namespace eonsim
