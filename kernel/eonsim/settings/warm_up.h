// How many requests a run plays before it counts, if the user does not say (docs/reference/requests.md has the
// measurements behind these rules).
#pragma once

#include <cstdint>

#include "eonsim/scenario.h"

namespace eonsim {

enum class WarmUpRule : std::uint8_t {
  kSteadyState,  // until the spectrum has settled
  kFilled,       // until the network holds its usual number of requests; for learning environments, which reset often
  kRelease11,    // as releases 1.0 and 1.1 had it; for the folders that they stored
};

// The scenario has its slices filled in.
std::int64_t default_warm_up(const PoissonScenario& scenario, WarmUpRule rule);

}  // namespace eonsim
