// Fills in the settings that a user has left open. The paper's model takes the paper's values and its policy's tuning,
// and the request model takes those of its preset.
#include <optional>

#include "eonsim/flows/allocation/adaptive.h"
#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/settings/presets.h"
#include "eonsim/settings/registry.h"
#include "eonsim/settings/settings.h"

namespace eonsim {
namespace {

constexpr int kPaperPaths = 30;
constexpr int kPaperGuardSlices = 1;
constexpr double kPaperLoadTbps = 55;
constexpr int kPaperIterations = 3000;
constexpr double kSineResolutionGbps = 1;
constexpr double kRecordedResolutionGbps = 0.001;
constexpr int kCustomPolicyAlpha = 100;

template <class Value, class Default>
void fill(std::optional<Value>& setting, const Default& fallback) {
  if (!setting) setting = fallback;
}

// A policy has no tuned value for a parameter that it does not use, and that parameter is unset.
template <class Value>
void fill_or_unset(std::optional<Value>& setting, const std::optional<Value>& tuned) {
  if (!setting || !tuned) setting = tuned;
}

}  // namespace

Scenario with_defaults(Scenario scenario) {
  if (scenario.network.empty()) scenario.network = "euro28";
  fill(scenario.paths, kPaperPaths);
  fill(scenario.slices, kPaperSlices);
  fill(scenario.guard, kPaperGuardSlices);
  fill(scenario.resolution, scenario.traffic.empty() ? kSineResolutionGbps : kRecordedResolutionGbps);
  if (scenario.traffic.empty()) {
    fill(scenario.load, kPaperLoadTbps);
    fill(scenario.iterations, kPaperIterations);
  }
  fill(scenario.max_moves, kDefaultMaxMoves);
  if (allocator_kind_of(scenario.allocator) != AllocatorKind::kAdaptive) scenario.max_moves.reset();
  if (!scenario.custom_allocator) scenario.custom_allocator = Registry<Allocator>::find(scenario.allocator);
  if (!scenario.custom_forecaster) scenario.custom_forecaster = Registry<Forecaster>::find(scenario.forecast);
  if (scenario.custom_policy) {
    fill(scenario.alpha, kCustomPolicyAlpha);
    return scenario;
  }
  const Tuning tuned = find_policy(scenario.policy).tuning;
  fill_or_unset(scenario.alpha, tuned.alpha);
  fill_or_unset(scenario.beta_r, tuned.beta_r);
  fill_or_unset(scenario.beta_t, tuned.beta_t);
  return scenario;
}

PoissonScenario with_defaults(PoissonScenario scenario, WarmUpRule warm_up) {
  const Preset& preset = preset_of(scenario);
  if (scenario.network.empty()) scenario.network = preset.network;
  fill(scenario.paths, preset.paths);
  fill(scenario.slices, preset.slices);
  fill(scenario.guard, preset.guard);
  scenario.bidirectional = shares_spectrum(scenario);
  if (!scenario.replay.empty()) return scenario;
  fill(scenario.warm_up, default_warm_up(scenario, warm_up));
  if (!scenario.rates.empty() || !scenario.widths.empty()) return scenario;
  scenario.rates = preset.rates;
  scenario.widths = preset.widths;
  if (scenario.rate_weights.empty()) scenario.rate_weights = preset.weights;
  return scenario;
}

}  // namespace eonsim
