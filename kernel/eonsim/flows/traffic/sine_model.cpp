// Each wave's amplitude, speed and phase come from the nodes' weights and distances, by the table of
// docs/reference/model.md.
#include "eonsim/flows/traffic/sine_model.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/support/random.h"

namespace eonsim {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr double kAmplitudeBetweenDcs = 0.5;
// A client's flow from its DC is this many times as high, and as fast, as its flow to the DC.
constexpr double kDownPerUp = 10;

}  // namespace

double Wave::at(int t) const { return amplitude * (std::sin(omega * t + phase) + 1); }

double Wave::sum(int last) const {
  // Whole turns are taken off first: the closed form is 0 / 0 at each of them, and well behaved around zero.
  const double half = std::remainder(omega, kTurn) / 2;
  const double gain = half == 0 ? last : std::sin(last * half) / std::sin(half);
  return amplitude * (last + gain * std::sin(phase + (last + 1) * half));
}

SineModel::SineModel(const Graph& graph, const Roles& roles, double service_weight, std::uint64_t seed) {
  const int nodes = graph.nodes();
  const FrameLayout layout(nodes);
  const std::vector<double>& weight = roles.weight;
  const double heaviest = std::ranges::max(weight);
  const double total_weight = std::accumulate(weight.begin(), weight.end(), 0.0);
  waves.resize(layout.size);

  std::vector<double> km(layout.pairs);  // 0 for pairs without traffic
  double closest = HUGE_VAL;
  for (int i = 0; i < nodes; ++i) {
    for (int j = 0; j < i; ++j) {
      if (!graph.reaches(i, j)) continue;
      const double distance = graph.distance_km(i, j);
      km[i * nodes + j] = distance;
      km[j * nodes + i] = distance;
      closest = std::min(closest, distance);
    }
  }

  const Random city_phase(seed, Stream::kCityPhase);
  for (int pair = 0; pair < nodes * nodes; ++pair) {
    if (km[pair] == 0) continue;
    const int i = pair / nodes;
    const int j = pair % nodes;
    const double omega = kTurn / km[pair];
    waves[pair] = {.amplitude = closest / heaviest * (weight[i] + weight[j]) / km[pair],
                   .omega = omega,
                   .phase = city_phase(pair) * omega};
    if (roles.is_dc[i] && roles.is_dc[j]) dc_pairs.push_back(pair);
  }
  if (!dc_pairs.empty())
    waves[layout.between_dcs()] = {.amplitude = kAmplitudeBetweenDcs, .omega = 2 * kTurn / closest, .phase = 0};

  const Random up_phase(seed, Stream::kUpPhase);
  const Random down_phase(seed, Stream::kDownPhase);
  for (int client = 0; client < nodes; ++client) {
    if (roles.home[client] < 0) continue;
    const double amplitude = service_weight * weight[client] / heaviest;
    const double omega = kTurn * weight[client] / total_weight;
    const double phase_up = up_phase(client) * kTurn / (omega / kDownPerUp);
    const double phase_down = phase_up + down_phase(client) * (kTurn * omega - phase_up);
    waves[layout.up(client)] = {.amplitude = amplitude / kDownPerUp, .omega = omega / kDownPerUp, .phase = phase_up};
    waves[layout.down(client)] = {.amplitude = amplitude, .omega = omega, .phase = phase_down};
  }
}

}  // namespace eonsim
