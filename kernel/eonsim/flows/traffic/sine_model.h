// The paper's four kinds of flow, each as a sine wave (docs/reference/model.md). The waves are not yet scaled to a load
// or rounded, which SineTraffic does.
#pragma once

#include <cstdint>
#include <vector>

#include "eonsim/network/roles.h"

namespace eonsim {

// amplitude · (sin(ω·t + phase) + 1), before the common factor A that scales all flows to the load.
struct Wave {
  double amplitude = 0;
  double omega = 0;
  double phase = 0;

  double at(int t) const;
  // The sum of at(t) over t = 1 … last, in closed form.
  double sum(int last) const;
};

struct SineModel {
  SineModel(const Graph& graph, const Roles& roles, double service_weight, std::uint64_t seed);

  // One wave for each index of a traffic frame. Flows that do not exist have no amplitude.
  std::vector<Wave> waves;
  // These have the wave between DCs on top of their own.
  std::vector<int> dc_pairs;
};

}  // namespace eonsim
