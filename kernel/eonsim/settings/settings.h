#pragma once

#include <span>

#include "eonsim/scenario.h"
#include "eonsim/settings/setting.h"

namespace eonsim {

// In the order of their stages, and of the columns in stored results.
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

// The numbers that only signal quality uses.
std::span<const std::string> optics_flags();

// Fills in the defaults that depend on other settings, and unsets what the run ignores.
Scenario with_defaults(Scenario scenario);
PoissonScenario with_defaults(PoissonScenario scenario);

// Holds a scenario that was built in code to the same rules as flags, and fills in its defaults.
Scenario checked(Scenario scenario);
PoissonScenario checked(PoissonScenario scenario);

template <class Settings>
struct Column {
  const char* name;
  double Settings::*value;
  const char* flags = nullptr;  // if any, it is stored and printed only where one of these is on
};

template <class Settings>
std::vector<Column<Settings>> columns_for(std::span<const Column<Settings>> all, const Flags& flags) {
  const auto is_on = [&](const std::string& name) {
    return flags.contains(name) && lower(flags.at(name)) != "reach" && flags.at(name) != "none";
  };
  std::vector<Column<Settings>> columns;
  for (const auto& column : all) {
    if (column.flags == nullptr || std::ranges::any_of(split(column.flags, ' '), is_on)) columns.push_back(column);
  }
  return columns;
}

std::span<const Column<Metrics>> metric_columns();
std::span<const Column<PoissonMetrics>> poisson_columns();

}  // namespace eonsim
