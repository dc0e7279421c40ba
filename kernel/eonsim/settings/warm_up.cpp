// A warm-up is a number of mean holding times. In each of those, as many requests arrive as the load has Erlang.
#include "eonsim/settings/warm_up.h"

#include <algorithm>
#include <cmath>

#include "eonsim/settings/choices.h"
#include "eonsim/settings/presets.h"

namespace eonsim {
namespace {

constexpr std::int64_t kPublishedWarmUp = 3000;  // requests; no rule takes fewer
constexpr double kHoldingTimesToFill = 10;

// Channels slowly line up with each other, from one end of the band to the other, and blocking falls as they do. The
// time that this takes grows about as the root of the band's slices, whatever the load and the number of cores. The
// factor is for mscl and adaptive, which settle more slowly than first-fit.
double holding_times_to_settle(int slices) {
  constexpr double kPerRootOfSlices = 30;
  constexpr double kRoundedUpTo = 50;
  return kRoundedUpTo * std::ceil(kPerRootOfSlices * std::sqrt(slices) / kRoundedUpTo);
}

// A preset keeps the published warm-up in the published problems, and wherever else it is long enough to fill the
// network.
bool keeps_published_warm_up(const PoissonScenario& scenario) {
  if (!has_preset(scenario)) return false;
  if (kHoldingTimesToFill * scenario.erlang <= kPublishedWarmUp) return true;
  const Preset& preset = preset_of(scenario);
  const bool has_published_spectrum =
      scenario.slices == preset.slices && !scenario.link_slices && bands_of(scenario) == 1 && scenario.cores == 1;
  return has_published_spectrum && scenario.erlang <= preset.highest_erlang;
}

}  // namespace

std::int64_t default_warm_up(const PoissonScenario& scenario, WarmUpRule rule) {
  const bool is_published = rule == WarmUpRule::kRelease11 ? has_preset(scenario) : keeps_published_warm_up(scenario);
  if (is_published) return kPublishedWarmUp;
  const double holding_times =
      rule == WarmUpRule::kSteadyState ? holding_times_to_settle(*scenario.slices) : kHoldingTimesToFill;
  return std::max<std::int64_t>(kPublishedWarmUp, std::llround(holding_times * scenario.erlang));
}

}  // namespace eonsim
