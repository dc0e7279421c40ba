// Each model has a table of dependences. A row names a flag, and tests whether a scenario uses it; the manual is made
// from the same rows.
#include "eonsim/settings/idle.h"

#include <algorithm>
#include <functional>

#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/settings/presets.h"
#include "eonsim/settings/settings.h"

namespace eonsim {
namespace {

template <class Settings>
struct Dependence {
  const char* flag;
  const char* when;  // in words: when it is not used
  std::function<bool(const Settings&)> is_used;
};

bool has_random_cuts(const CommonSettings& settings) { return settings.failure_rate.has_value(); }

// A few settings are refused beside another, unless they are given at their defaults, as scripts of release 1.1 may
// do. Only that case gets a notice, so any other value counts as used here.
bool is_area_used(const CommonSettings& settings) { return !settings.gamma || settings.area != CommonSettings().area; }

// A custom policy may ask for anything.
std::function<bool(const Scenario&)> policy_that(bool (*uses)(const NamedPolicy&)) {
  return [uses](const Scenario& scenario) { return scenario.custom_policy || uses(find_policy(scenario.policy)); };
}

const std::vector<Dependence<Scenario>>& flow_dependences() {
  static const std::vector<Dependence<Scenario>> all = {
      {"repair", "without --failure-rate", has_random_cuts},
      {"iteration-hours", "without failures", has_failures},
      {"area", "with --gamma", is_area_used},
      {"service-weight", "with --traffic",
       [](const Scenario& scenario) { return scenario.traffic.empty() || scenario.service_weight != 1; }},
      {"max-moves", "without --allocator adaptive",
       [](const Scenario& scenario) { return allocator_kind_of(scenario) == AllocatorKind::kAdaptive; }},
      {"alpha", "without a --policy", policy_that([](const NamedPolicy& named) { return named.policy != nullptr; })},
      {"beta-r", "without a --policy that has this threshold",
       policy_that([](const NamedPolicy& named) { return named.tuning.beta_r.has_value(); })},
      {"beta-t", "without a --policy that has this threshold",
       policy_that([](const NamedPolicy& named) { return named.tuning.beta_t.has_value(); })},
      {"forecast", "without a --policy that forecasts",
       policy_that([](const NamedPolicy& named) { return named.uses_forecast; })},
      {"dc-load", "without one of the paper's policies that forecasts",
       policy_that([](const NamedPolicy& named) { return named.uses_dc_load; })}};
  return all;
}

const std::vector<Dependence<PoissonScenario>>& request_dependences() {
  static const std::vector<Dependence<PoissonScenario>> all = {
      {"repair", "without --failure-rate", has_random_cuts},
      {"holding", "without failures", has_failures},
      {"resume", "without failures", has_failures},
      {"no-truncate", "without --preset deeprmsa",
       [](const PoissonScenario& scenario) { return preset_of(scenario).truncated; }},
      {"no-regenerators", "without --physics reach, as signal quality knows no regenerators",
       [](const PoissonScenario& scenario) { return physics_of(scenario) == Physics::kReach; }},
      {"area", "with --gamma", is_area_used},
      {"order", "with --routes", [](const PoissonScenario& scenario) {
         return scenario.routes.empty() || order_of(scenario.order) != PathOrder::kLength;
       }}};
  return all;
}

template <class Settings>
std::vector<std::string> find_idle(const std::vector<Dependence<Settings>>& dependences, const Flags& given,
                                   std::span<const Settings> scenarios) {
  std::vector<std::string> notices;
  for (const auto& [flag, when, is_used] : dependences) {
    if (given.contains(flag) && given.at(flag) != "false" && std::ranges::none_of(scenarios, is_used))
      notices.push_back(cat("--", flag, " is not used ", when));
  }
  return notices;
}

template <class Settings>
Flags changed_flags(const std::vector<Dependence<Settings>>& dependences, std::span<const Setting<Settings>> table,
                    std::span<const Settings> scenarios) {
  Flags changed;
  for (const Dependence<Settings>& dependence : dependences) {
    const Setting<Settings>& setting = find_setting(table, dependence.flag);
    const std::string usual = setting.get({});
    for (const Settings& scenario : scenarios) {
      if (setting.get(scenario) != usual) changed[setting.name] = setting.get(scenario);
    }
  }
  return changed;
}

template <class Settings>
std::vector<IdleRule> rules_of(const std::vector<Dependence<Settings>>& dependences) {
  std::vector<IdleRule> rules;
  rules.reserve(dependences.size());
  for (const Dependence<Settings>& dependence : dependences)
    rules.push_back({.flag = dependence.flag, .when = dependence.when});
  return rules;
}

}  // namespace

std::vector<IdleRule> idle_rules_of_flows() { return rules_of(flow_dependences()); }
std::vector<IdleRule> idle_rules_of_requests() { return rules_of(request_dependences()); }

std::vector<std::string> idle_notices(const Flags& given, std::span<const Scenario> scenarios) {
  return find_idle(flow_dependences(), given, scenarios);
}

std::vector<std::string> idle_notices(const Flags& given, std::span<const PoissonScenario> scenarios) {
  return find_idle(request_dependences(), given, scenarios);
}

std::vector<std::string> idle_notices(std::span<const Scenario> scenarios) {
  return idle_notices(changed_flags(flow_dependences(), scenario_settings(), scenarios), scenarios);
}

std::vector<std::string> idle_notices(std::span<const PoissonScenario> scenarios) {
  return idle_notices(changed_flags(request_dependences(), poisson_settings(), scenarios), scenarios);
}

}  // namespace eonsim
