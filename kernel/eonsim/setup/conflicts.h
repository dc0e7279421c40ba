// What cannot be combined. Settings, options of a study and commands are all named as features here, and one table
// lists the pairs of features that conflict. The manual's page on combinations is made from that table.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>

#include "eonsim/scenario.h"

namespace eonsim {

enum class Feature : std::uint8_t {
  // Of either model's scenario.
  kFailures,
  kLivePhysics,
  kRoutes,
  kGamma,
  kArea,
  kRamanCentre,
  kNoRaman,
  kLaunchPower,
  kBound,
  // Of the paper's model.
  kFlowModel,
  kRecordedTraffic,
  kServiceWeight,
  // Of the request model.
  kProtection,
  kSharedProtection,
  kRepack,
  kMscl,
  kOrder,
  kRates,
  kWidths,
  kRateWeights,
  kDemands,
  kHolding,
  kReplay,
  kReplayFromPipe,
  kCoupling,
  kUnknownCoreLayout,
  kCustomHeuristic,
  kCustomStatefulHeuristic,
  // Of a study or a command.
  kPrecision,
  kTargetBlocking,
  kBaseline,
  kSummary,
  kShard,
  kSeveralLoads,
  kOut,
  kReuse,
  kMpi,
  kProfile,
  kTraceOfFlows,
  kChannels,
  kOutagesCommand,
  kPathsCommand,
  kSteppedRun,
};

class Features {
 public:
  Features(std::initializer_list<Feature> features = {}) {
    for (const Feature feature : features) add(feature);
  }

  Features& add(Feature feature, bool is_present = true) {
    if (is_present) bits_ |= bit_of(feature);
    return *this;
  }
  bool has(Feature feature) const { return (bits_ & bit_of(feature)) != 0; }

 private:
  static std::uint64_t bit_of(Feature feature) { return std::uint64_t{1} << static_cast<int>(feature); }

  std::uint64_t bits_ = 0;
};

struct Conflict {
  Feature one;  // the error names this one's flag
  Feature other;
  const char* why;
};

std::span<const Conflict> conflicts();
// As a user would give it, such as "--heuristic repack".
std::string words_for(Feature feature);
// Refuses the first conflict among the features, saying why.
void refuse_conflicts(const Features& features);
void refuse_bound_of_stepped_run(bool bound);

// Those of the fibre, for a run or a command that works out signal quality.
Features optics_features(const CommonSettings& settings);
Features features_of(const Scenario& scenario);
Features features_of(const PoissonScenario& scenario);

}  // namespace eonsim
