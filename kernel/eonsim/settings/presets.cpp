#include "eonsim/settings/presets.h"

#include <algorithm>

#include "eonsim/support/text.h"

namespace eonsim {

std::span<const Preset> presets() {
  // Chen et al.'s formats: 12.5 Gb/s per slice and bit per symbol.
  static const std::vector<Modulation> by_reach = {{12'500, 1, Modulation::kAnyDistance, 3.71},
                                                   {25'000, 1, 2'500'000, 6.72},
                                                   {37'500, 1, 1'250'000, 10.84},
                                                   {50'000, 1, 625'000, 13.24}};
  static const std::vector<Preset> all = {
      {"none", "euro28", 30, 320, 1, "25:100:1", "", "", paper_modulations()},
      {"deeprmsa", "nsfnet", 5, 100, 1, "25:100:1", "", "", by_reach, false, true},
      {"maskrsa", "nsfnet", 5, 80, 0, "25:50:1", "", "", by_reach, true},
      {"ptrnet-40", "nsfnet", 5, 40, 0, "", "1", "", {by_reach[0]}, true},
      {"ptrnet-80", "nsfnet", 5, 80, 0, "", "1:4", "14,3,2,1", {by_reach[0]}, true}};
  return all;
}

const Preset& preset_of(const PoissonScenario& scenario) {
  // An unknown name is refused with the other settings.
  const auto found = std::ranges::find(presets(), lower(scenario.preset), &Preset::name);
  return found != presets().end() ? *found : presets()[0];
}

}  // namespace eonsim
