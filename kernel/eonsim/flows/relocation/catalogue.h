// The relocation policies by name, each with its default tuning and with the settings that it uses.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "eonsim/plugins.h"

namespace eonsim {

// A policy ignores the values that are not set.
struct Tuning {
  std::optional<int> alpha = std::nullopt;
  std::optional<double> beta_r = std::nullopt;
  std::optional<double> beta_t = std::nullopt;
};

using TuningTable = std::map<std::string, Tuning, std::less<>>;

struct NamedPolicy {
  std::string name;
  std::shared_ptr<const Policy> policy;  // null for "none"
  Tuning tuning;
  bool uses_forecast = false;
  bool uses_dc_load = false;
};

// Lists "none", the paper's 21 policies, eonsim's own, and then the plug-ins.
std::vector<NamedPolicy> all_policies();
std::span<const NamedPolicy> paper_policies();

// The name may be in any letter case. Refuses an unknown name, listing the valid ones.
NamedPolicy find_policy(std::string_view name);

}  // namespace eonsim
