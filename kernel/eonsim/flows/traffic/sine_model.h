// The paper's four flows, as waves.
#pragma once

#include <cstdint>
#include <vector>

#include "eonsim/network/roles.h"

namespace eonsim {

// amplitude · (sin(ω·t + phase) + 1), before A is applied.
struct Wave {
  double amplitude = 0;
  double omega = 0;
  double phase = 0;

  double at(int t) const;
  // Over t = 1 … last.
  double sum(int last) const;
};

struct SineModel {
  SineModel(const Graph& graph, const Roles& roles, double service_weight, std::uint64_t seed);

  // One for each place of a traffic frame; flows that do not exist have no amplitude.
  std::vector<Wave> waves;
  // Every pair of DCs has this same wave on top of its city-to-city one.
  Wave between_dcs;
  std::vector<int> dc_pairs;
};

}  // namespace eonsim
