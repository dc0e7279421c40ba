// The table of presets. The defaults of a run without one are a row too, named "none", so no caller needs a special
// case.
#include "eonsim/settings/presets.h"

#include <algorithm>

#include "eonsim/support/text.h"

namespace eonsim {

std::span<const Preset> presets() {
  // Chen et al.'s formats: 12.5 Gb/s per slice and bit per symbol.
  static const std::vector<Modulation> by_reach = {
      {.rate = 12'500, .slices = 1, .reach_metres = Modulation::kAnyDistance, .snr_db = 3.71},
      {.rate = 25'000, .slices = 1, .reach_metres = 2'500'000, .snr_db = 6.72},
      {.rate = 37'500, .slices = 1, .reach_metres = 1'250'000, .snr_db = 10.84},
      {.rate = 50'000, .slices = 1, .reach_metres = 625'000, .snr_db = 13.24}};
  static const std::vector<Preset> all = {{.name = "none",
                                           .network = "euro28",
                                           .paths = 30,
                                           .slices = 320,
                                           .guard = 1,
                                           .rates = "25:100:1",
                                           .formats = paper_modulations()},
                                          {.name = "deeprmsa",
                                           .slices = 100,
                                           .guard = 1,
                                           .rates = "25:100:1",
                                           .formats = by_reach,
                                           .truncated = true,
                                           .highest_erlang = 670},
                                          {.name = "maskrsa",
                                           .slices = 80,
                                           .rates = "25:50:1",
                                           .formats = by_reach,
                                           .shared_spectrum = true,
                                           .highest_erlang = 280},
                                          {.name = "ptrnet-40",
                                           .slices = 40,
                                           .widths = "1",
                                           .formats = {by_reach[0]},
                                           .shared_spectrum = true,
                                           .highest_erlang = 500},
                                          {.name = "ptrnet-80",
                                           .slices = 80,
                                           .widths = "1:4",
                                           .weights = "14,3,2,1",
                                           .formats = {by_reach[0]},
                                           .shared_spectrum = true,
                                           .highest_erlang = 670}};
  return all;
}

const Preset& preset_of(const PoissonScenario& scenario) {
  // An unknown name is refused with the other settings.
  const auto found = std::ranges::find(presets(), lower(scenario.preset), &Preset::name);
  return found != presets().end() ? *found : presets()[0];
}

}  // namespace eonsim
