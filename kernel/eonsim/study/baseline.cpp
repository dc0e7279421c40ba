#include "eonsim/study/baseline.h"

#include <map>
#include <set>

namespace eonsim {

std::vector<std::optional<std::size_t>> Baseline::partners(const std::vector<Flags>& settings) const {
  // Some policies and allocators ignore these, and so have one setting for all their values.
  const std::set<std::string> ignorable = {"alpha", "beta-r", "beta-t", "t-start", "forecast", "dc-load", "max-moves"};
  const auto others = [&](Flags flags, bool strictly) {
    std::erase_if(
        flags, [&](const auto& flag) { return flag.first == name || (!strictly && ignorable.contains(flag.first)); });
    return flags;
  };
  std::map<Flags, std::size_t> exactly;
  std::map<Flags, std::vector<std::size_t>> loosely;
  for (std::size_t k = 0; k < settings.size(); ++k) {
    if (settings[k].contains(name) && settings[k].at(name) != value) continue;
    exactly.emplace(others(settings[k], true), k);
    loosely[others(settings[k], false)].push_back(k);
  }
  std::vector<std::optional<std::size_t>> partners(settings.size());
  for (std::size_t k = 0; k < settings.size(); ++k) {
    if (const auto found = exactly.find(others(settings[k], true)); found != exactly.end()) {
      partners[k] = found->second;
      continue;
    }
    // Else the one that agrees in the most, if there is no tie.
    std::ptrdiff_t most = -1;
    for (const std::size_t other : loosely[others(settings[k], false)]) {
      const auto agreed = std::ranges::count_if(
          settings[k], [&](const auto& flag) { return settings[other].at(flag.first) == flag.second; });
      if (agreed >= most) partners[k] = agreed > most ? std::optional(other) : std::nullopt;
      most = std::max(most, agreed);
    }
  }
  return partners;
}

BaselineGains Baseline::gains(const std::vector<Flags>& settings, const std::vector<Values>& values) const {
  BaselineGains gains;
  for (const std::optional<std::size_t> partner : partners(settings)) {
    const Values& own = values[gains.of_setting.size()];
    gains.of_setting.push_back(partner ? paired_gain(values[*partner], own) : Estimate{NAN, std::nullopt});
    if (!partner) ++gains.without_baseline;
  }
  return gains;
}

}  // namespace eonsim
