#pragma once

#include <vector>

#include "eonsim/network/paths.h"
#include "eonsim/scenario.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

// Chen et al.'s DeepRMSA formats: 12.5 Gb/s per slice and bit per symbol.
std::vector<Modulation> deeprmsa_modulations();

// What requests may ask for. Refuses a list that is malformed, or a demand that could never fit the band.
struct Demands {
  Demands(const PoissonScenario& scenario, std::span<const Modulation> formats);

  std::vector<double> size;  // Gb/s or slices
  std::vector<int> widths;   // of demand d in format f, at d · formats + f
};

// One replication. The scenario has its defaults filled in.
PoissonMetrics simulate_poisson(const PoissonScenario& scenario, const PathSet& paths, const Kernels& kernels);

}  // namespace eonsim
