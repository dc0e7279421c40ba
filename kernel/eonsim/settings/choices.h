// The settings that are one of a few words, as enums. The public scenarios hold the words, and no other code compares
// them. Each list of words is in the order of its enum. The scenarios must have their words in the usual spelling,
// which setting a flag gives them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "eonsim/flows/relocator.h"
#include "eonsim/network/yen.h"
#include "eonsim/requests/world.h"
#include "eonsim/scenario.h"

namespace eonsim {

enum class Physics : std::uint8_t { kReach, kFullLoad, kLive };
enum class Gdp : std::uint8_t { kTotal, kPerCapita };
// A plug-in is one that is named by the setting, or one that replaces it.
enum class AllocatorKind : std::uint8_t { kTdrsa, kAdaptive, kPreemptive, kPlugIn };
enum class ForecastKind : std::uint8_t { kArima, kPerfect, kPlugIn };

using WordList = std::vector<std::string>;

inline WordList physics_words() { return {"reach", "full-load", "live"}; }
inline WordList band_words() { return {"C", "C+L"}; }
inline WordList order_words() { return {"length", "hops", "cost"}; }
inline WordList protection_words() { return {"none", "restore", "dedicated", "shared"}; }
inline WordList gdp_words() { return {"total", "per-capita"}; }
inline WordList dc_load_words() { return {"service", "node"}; }
inline WordList allocator_words() { return {"tdrsa", "adaptive", "preemptive"}; }
inline WordList forecast_words() { return {"arima", "perfect"}; }

Physics physics_of(const CommonSettings& settings);
int bands_of(const CommonSettings& settings);
PathOrder order_of(const std::string& word);
Protection protection_of(const PoissonScenario& scenario);
Gdp gdp_of(const Scenario& scenario);
DcLoad dc_load_of(const Scenario& scenario);
AllocatorKind allocator_kind_of(const std::string& word);
AllocatorKind allocator_kind_of(const Scenario& scenario);
ForecastKind forecast_kind_of(const Scenario& scenario);

inline bool has_failures(const CommonSettings& settings) { return !settings.failures.empty() || settings.failure_rate; }

}  // namespace eonsim
