// A setting's baseline is looked up by its other flags. If none agrees in all of them, the flags that a policy or an
// allocator may ignore are left out, and the closest match is taken.
#include "eonsim/study/baseline.h"

#include <map>

namespace eonsim {
namespace {

Flags without_flag(Flags flags, const std::string& name) {
  flags.erase(name);
  return flags;
}

// Some policies and allocators ignore these flags, and so have one setting for all their values.
Flags without_ignorable_flags(Flags flags) {
  for (const char* name : {"alpha", "beta-r", "beta-t", "t-start", "forecast", "dc-load", "max-moves"})
    flags.erase(name);
  return flags;
}

// The candidate that agrees with `own` in the most flags, or nothing if there is a tie.
std::optional<std::size_t> closest_setting(const Flags& own, const std::vector<Flags>& settings,
                                           const std::vector<std::size_t>& candidates) {
  std::optional<std::size_t> closest;
  std::ptrdiff_t most_agreed = -1;
  for (const std::size_t candidate : candidates) {
    const auto agreed =
        std::ranges::count_if(own, [&](const auto& flag) { return settings[candidate].at(flag.first) == flag.second; });
    if (agreed > most_agreed) {
      most_agreed = agreed;
      closest = candidate;
    } else if (agreed == most_agreed) {
      closest.reset();
    }
  }
  return closest;
}

}  // namespace

std::vector<std::optional<std::size_t>> Baseline::partners(const std::vector<Flags>& settings) const {
  std::map<Flags, std::size_t> exact_matches;
  std::map<Flags, std::vector<std::size_t>> loose_matches;
  for (std::size_t k = 0; k < settings.size(); ++k) {
    if (settings[k].contains(name) && settings[k].at(name) != value) continue;
    const Flags others = without_flag(settings[k], name);
    exact_matches.emplace(others, k);
    loose_matches[without_ignorable_flags(others)].push_back(k);
  }
  std::vector<std::optional<std::size_t>> partners(settings.size());
  for (std::size_t k = 0; k < settings.size(); ++k) {
    const Flags others = without_flag(settings[k], name);
    if (const auto found = exact_matches.find(others); found != exact_matches.end()) {
      partners[k] = found->second;
    } else {
      partners[k] = closest_setting(settings[k], settings, loose_matches[without_ignorable_flags(others)]);
    }
  }
  return partners;
}

BaselineGains Baseline::gains(const std::vector<Flags>& settings, const std::vector<Values>& values) const {
  BaselineGains gains;
  for (const std::optional<std::size_t> partner : partners(settings)) {
    const Values& own = values[gains.of_setting.size()];
    gains.of_setting.push_back(partner ? paired_gain(values[*partner], own)
                                       : Estimate{.mean = NAN, .ci = std::nullopt});
    if (!partner) ++gains.without_baseline;
  }
  return gains;
}

}  // namespace eonsim
