// The presets of the request model. Each is a published setting, which gives the defaults that other flags override
// (docs/reference/requests.md).
#pragma once

#include <span>
#include <vector>

#include "eonsim/network/modulation.h"
#include "eonsim/scenario.h"

namespace eonsim {

struct Preset {
  const char* name;
  const char* network = "nsfnet";
  int paths = 5;
  int slices;
  int guard = 0;
  const char* rates = "";
  const char* widths = "";
  const char* weights = "";
  std::vector<Modulation> formats;
  bool shared_spectrum = false;
  bool truncated = false;     // holding times above twice the mean are drawn again
  double highest_erlang = 0;  // of its published figures
};

// "none" comes first.
std::span<const Preset> presets();
const Preset& preset_of(const PoissonScenario& scenario);

inline bool has_preset(const PoissonScenario& scenario) { return &preset_of(scenario) != presets().data(); }

inline bool shares_spectrum(const PoissonScenario& scenario) {
  return scenario.bidirectional || (preset_of(scenario).shared_spectrum && !scenario.unidirectional);
}

}  // namespace eonsim
