// The comparison that --baseline asks for. Each setting of a grid is matched with a baseline setting, and its gain over
// that one is paired by seed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "eonsim/study/grid.h"
#include "eonsim/study/summary.h"

namespace eonsim {

struct BaselineGains {
  std::vector<Estimate> of_setting;  // NaN for one that has no single baseline
  int without_baseline = 0;
};

// What --baseline NAME=VALUE says: each setting is compared with the one that differs from it in that flag alone.
struct Baseline {
  std::string name;
  std::string value;  // in its usual spelling

  // Of each setting, given by the flags that vary, the position of its baseline, if it has exactly one.
  std::vector<std::optional<std::size_t>> partners(const std::vector<Flags>& settings) const;
  // `values` has each setting's result on each seed.
  BaselineGains gains(const std::vector<Flags>& settings, const std::vector<Values>& values) const;
};

// Parses NAME=VALUE, and adds that value to the spec's grid if the grid lacks it.
template <class AnyGrid>
Baseline add_baseline(GridSpec& spec, const std::string& text) {
  const AnyGrid grid(spec);
  const std::size_t equals = text.find('=');
  std::string name = text.substr(0, equals);
  std::ranges::replace(name, '_', '-');
  const auto setting = std::ranges::find(grid.table(), name, &FlagHelp::name);
  if (equals == std::string::npos || setting == grid.table().end() || name == "seed")
    refuse_flag("baseline", quote(text), " is not NAME=VALUE, with the name of a scenario flag other than seed");
  const std::string value = text.substr(equals + 1);

  auto scenario = grid.scenario({.setting = 0, .seed = 0});
  std::string others = spec.flags.contains(name) ? spec.flags[name] : setting->get(scenario);
  if (others.empty() && setting->is_after_1_0 && setting->kind == FlagKind::kFile) others = "none";
  if (others.empty()) refuse_flag("baseline", "give --", name, " the values to compare with it");
  setting->set(scenario, value);

  GridSpec wider = spec;
  wider.flags[name] = value + (setting->kind == FlagKind::kList ? ';' : ',') + others;
  const auto distinct_values = [&](const std::string& list) {
    const auto canonical = [&, scratch = scenario](std::string_view item) mutable {
      setting->set(scratch, item);
      return setting->get(scratch);
    };
    return Axis(*setting, list, canonical).size();
  };
  // A grid keeps repeated loads, so its size cannot tell whether a load is new.
  const bool is_new_value = name == "erlang" ? distinct_values(wider.flags[name]) > distinct_values(others)
                                             : AnyGrid(wider).settings() > grid.settings();
  // A grid that already has the value keeps its numbering, and so its folder.
  if (is_new_value) spec = wider;
  return {.name = name, .value = setting->get(scenario)};
}

}  // namespace eonsim
