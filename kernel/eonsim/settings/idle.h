// Settings that do something only together with another. One that is given alone gets a notice, since its user expects
// an effect.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "eonsim/scenario.h"
#include "eonsim/settings/setting.h"

namespace eonsim {

// For the manual: a flag, and the words for when it is not used.
struct IdleRule {
  const char* flag;
  const char* when;
};

std::vector<IdleRule> idle_rules_of_flows();
std::vector<IdleRule> idle_rules_of_requests();

// A notice for each of the given flags that none of the scenarios uses. Their defaults need not be filled in.
std::vector<std::string> idle_notices(const Flags& given, std::span<const Scenario> scenarios);
std::vector<std::string> idle_notices(const Flags& given, std::span<const PoissonScenario> scenarios);

// The same for scenarios that were built in code, where a setting counts as given if it is not at its default.
std::vector<std::string> idle_notices(std::span<const Scenario> scenarios);
std::vector<std::string> idle_notices(std::span<const PoissonScenario> scenarios);

}  // namespace eonsim
