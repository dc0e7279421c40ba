// The amplitudes, frequencies and phases are those of docs/reference/model.md.
#include "reference/naive_traffic.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "eonsim/support/random.h"

namespace eonsim::naive {

Flows::Flows(const Scenario& scenario, const FlowWorld& world)
    : nodes_(world.graph->nodes()),
      resolution_(static_cast<Mbps>(std::llround(*scenario.resolution * 1000))),
      up_(nodes_),
      down_(nodes_) {
  const double turn = 2 * std::numbers::pi;
  const Graph& graph = *world.graph;
  const std::vector<double>& weight = world.roles.weight;
  const double most = std::ranges::max(weight);
  const double total = std::accumulate(weight.begin(), weight.end(), 0.0);
  const auto u = [&](int stream, int index) { return Random(scenario.seed, static_cast<Stream>(stream))(index); };
  const auto joined = [&](int pair) {
    return pair / nodes_ != pair % nodes_ && graph.reaches(pair / nodes_, pair % nodes_);
  };

  double least = HUGE_VAL;
  for (int pair = 0; pair < nodes_ * nodes_; ++pair) {
    if (joined(pair)) least = std::min(least, graph.distance_km(pair / nodes_, pair % nodes_));
  }
  for (int i = 0; i < nodes_; ++i) {
    for (int j = 0; j < nodes_; ++j) {
      const double km = graph.distance_km(i, j);
      const bool exists = joined(i * nodes_ + j);
      cities_.push_back(
          {exists ? least / most * (weight[i] + weight[j]) / km : 0, turn / km, u(1, i * nodes_ + j) * turn / km});
      dcs_.push_back({exists && world.roles.is_dc[i] && world.roles.is_dc[j] ? 0.5 : 0, 2 * turn / least, 0});
    }
    if (world.roles.home[i] < 0) continue;
    const double omega = turn * weight[i] / total;
    up_[i] = {scenario.service_weight * weight[i] / most / 10, omega / 10, u(2, i) * turn / (omega / 10)};
    down_[i] = {scenario.service_weight * weight[i] / most, omega,
                up_[i].phase + u(3, i) * (turn * omega - up_[i].phase)};
  }

  double volume = 0;
  for (const auto* flows : {&cities_, &dcs_, &up_, &down_}) {
    for (const Sine& sine : *flows) {
      if (sine.amplitude <= 0) continue;
      double sum = 0;
      for (int t = 1; t <= *scenario.iterations; ++t) sum += sine.at(t);
      volume += sum;
    }
  }
  scale_ = *scenario.load * 1e6 * *scenario.iterations / volume / resolution_;
}

Mbps Flows::fixed(int t, int from, int to) const {
  const int pair = from * nodes_ + to;
  return rounded(cities_[pair], t) + (dcs_[pair].amplitude > 0 ? rounded(dcs_[pair], t) : 0);
}

}  // namespace eonsim::naive
