// The tables of both models' settings, and what is done to a whole scenario with them: reading it from flags, checking
// it, and filling in its defaults.
#pragma once

#include <span>

#include "eonsim/scenario.h"
#include "eonsim/settings/choices.h"
#include "eonsim/settings/setting.h"
#include "eonsim/settings/warm_up.h"

namespace eonsim {

inline constexpr int kPaperSlices = 320;
inline constexpr double kMinErlang = 1e-6;
inline constexpr double kMaxErlang = 1e7;

// The settings are in the order of their stages, which is also that of the columns in stored results.
std::span<const Setting<Scenario>> scenario_settings();
std::span<const Setting<PoissonScenario>> poisson_settings();

template <class Settings>
const Setting<Settings>& find_setting(std::span<const Setting<Settings>> table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &FlagHelp::name);
  if (found == table.end()) refuse("--", name, " is not a scenario flag");
  return *found;
}

inline const Setting<Scenario>& scenario_setting(std::string_view name) {
  return find_setting(scenario_settings(), name);
}

// Fills in the defaults that depend on other settings, and unsets what the run ignores.
Scenario with_defaults(Scenario scenario);
PoissonScenario with_defaults(PoissonScenario scenario, WarmUpRule warm_up = WarmUpRule::kSteadyState);

// Holds a scenario that was built in code to the same rules as flags, and gives its words their usual spelling.
Scenario checked(Scenario scenario);
PoissonScenario checked(PoissonScenario scenario);

// The scenario that has these flags, and its defaults still open.
template <class Settings>
Settings scenario_from(std::span<const Setting<Settings>> table, const Flags& flags) {
  Settings scenario;
  for (const auto& [name, text] : flags) find_setting(table, name).set(scenario, text);
  return scenario;
}

}  // namespace eonsim
