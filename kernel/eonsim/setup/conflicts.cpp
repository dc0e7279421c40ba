// The table of conflicts, the words for each feature, and which features a scenario has.
#include "eonsim/setup/conflicts.h"

#include <filesystem>
#include <string_view>

#include "eonsim/physics/line_system.h"
#include "eonsim/requests/heuristics/catalogue.h"
#include "eonsim/settings/choices.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

using enum Feature;

constexpr Conflict kConflicts[] = {
    {kLivePhysics, kFlowModel, "that model gives each path one format; full-load works"},
    {kLivePhysics, kPathsCommand, "a path then has no fixed format; full-load shows its slowest"},
    {kSharedProtection, kLivePhysics, "a shared backup is dark until it is needed; dedicated works, as does full-load"},
    {kRepack, kLivePhysics, "moving every light-path would change all of their noise"},
    {kRepack, kFailures, "it moves light-paths without regard to cuts"},
    {kRepack, kProtection, "it moves light-paths without regard to cuts and backups"},
    {kOrder, kRoutes, "routes keep their own order"},
    {kWidths, kRates, "a request asks for either"},
    {kServiceWeight, kRecordedTraffic, "it applies to the sine model"},
    {kReplay, kDemands, "the file has its own requests"},
    {kReplay, kRateWeights, "the file has its own requests"},
    {kReplay, kSeveralLoads, "the file fixes the load"},
    {kHolding, kReplay, "the file's times are taken as hours"},
    {kReplayFromPipe, kMscl, "mscl must know the widest request beforehand; it takes a file"},
    {kGamma, kArea, "either follows from the other"},
    {kRamanCentre, kNoRaman, "there is no scattering to centre"},
    {kCoupling, kUnknownCoreLayout, "only those have a known layout"},
    {kLaunchPower, kChannels, "each channel has its own power"},
    {kCustomStatefulHeuristic, kCustomHeuristic, "a run has one heuristic"},
    {kPrecision, kShard, "its runs depend on the results"},
    {kPrecision, kReplay, "the file is one replication"},
    {kTargetBlocking, kShard, "its runs depend on the results"},
    {kTargetBlocking, kBaseline, "all rows would block alike; compare their erlang and erlang_ci"},
    {kTargetBlocking, kSeveralLoads, "it takes one load, to start from"},
    {kTargetBlocking, kReplay, "the file fixes the load"},
    {kBaseline, kShard, "a shard has only some of the seeds; ask for it on the merged folder"},
    {kSummary, kShard, "a shard has only some of the seeds; ask for it on the merged folder"},
    {kOut, kTraceOfFlows, "a stored run would not be made again, and so not be traced"},
    {kOut, kProfile, "a stored run would not be made again, and so not be profiled"},
    {kReuse, kProfile, "a stored run would not be made again, and so not be profiled"},
    {kProfile, kMpi, "its runs are made one at a time; --no-mpi works"},
    {kFailures, kOutagesCommand, "it makes its own failures, one at a time"},
    {kBound, kFailures, "the proof does not hold when detours add paths and cuts end connections"},
    {kBound, kLivePhysics, "the proof needs a fixed width on each path; full-load works"},
    {kBound, kReplayFromPipe, "the bound reads the requests again; it takes a file"},
    {kBound, kSteppedRun, "a bound is of a whole run; a study of the same scenario gives it"},
};

// A feature is a flag, a flag with a value, or something that is no flag and has only words.
struct FeatureName {
  std::string_view flag;
  std::string_view value = {};
};

FeatureName name_of(Feature feature) {
  switch (feature) {
      // clang-format off
    case kFailures: return {"failures", "or --failure-rate"};
    case kLivePhysics: return {"physics", "live"};
    case kRoutes: return {"routes"};
    case kGamma: return {"gamma"};
    case kArea: return {"area"};
    case kRamanCentre: return {"raman-centre"};
    case kNoRaman: return {"", "one band without --raman"};
    case kLaunchPower: return {"launch-power"};
    case kBound: return {"bound"};
    case kFlowModel: return {"", "the paper's model"};
    case kRecordedTraffic: return {"traffic"};
    case kServiceWeight: return {"service-weight"};
    case kProtection: return {"protection"};
    case kSharedProtection: return {"protection", "shared"};
    case kRepack: return {"heuristic", "repack"};
    case kMscl: return {"heuristic", "mscl"};
    case kOrder: return {"order"};
    case kRates: return {"rates"};
    case kWidths: return {"widths"};
    case kRateWeights: return {"rate-weights"};
    case kDemands: return {"demands"};
    case kHolding: return {"holding"};
    case kReplay: return {"replay"};
    case kReplayFromPipe: return {"replay", "from a pipe"};
    case kCoupling: return {"coupling"};
    case kUnknownCoreLayout: return {"cores", "other than 7, 12 or 19"};
    case kCustomHeuristic: return {"", "custom_heuristic"};
    case kCustomStatefulHeuristic: return {"", "custom_stateful_heuristic"};
    case kPrecision: return {"precision"};
    case kTargetBlocking: return {"target-blocking"};
    case kBaseline: return {"baseline"};
    case kSummary: return {"summary"};
    case kShard: return {"shard"};
    case kSeveralLoads: return {"erlang", "with several loads"};
    case kOut: return {"out"};
    case kReuse: return {"reuse"};
    case kMpi: return {"", "MPI"};
    case kProfile: return {"profile"};
    case kTraceOfFlows: return {"trace", "of 'simulate'"};
    case kChannels: return {"channels"};
    case kOutagesCommand: return {"", "'outages'"};
    case kPathsCommand: return {"", "'paths'"};
    case kSteppedRun: return {"", "a run to step through, or an environment"};
      // clang-format on
  }
  return {};
}

Features common_features(const CommonSettings& settings) {
  const Physics physics = physics_of(settings);
  Features features = physics == Physics::kReach ? Features() : optics_features(settings);
  return features.add(kFailures, has_failures(settings))
      .add(kLivePhysics, physics == Physics::kLive)
      .add(kRoutes, !settings.routes.empty());
}

}  // namespace

std::span<const Conflict> conflicts() { return kConflicts; }

std::string words_for(Feature feature) {
  const FeatureName name = name_of(feature);
  if (name.flag.empty()) return std::string(name.value);
  return name.value.empty() ? cat("--", name.flag) : cat("--", name.flag, ' ', name.value);
}

void refuse_conflicts(const Features& features) {
  for (const Conflict& conflict : kConflicts) {
    if (!features.has(conflict.one) || !features.has(conflict.other)) continue;
    const FeatureName name = name_of(conflict.one);
    const std::string complaint = cat(" cannot be combined with ", words_for(conflict.other), ", as ", conflict.why);
    if (name.flag.empty()) refuse(name.value, ": it", complaint);
    refuse_flag(name.flag, name.value.empty() ? "it" : words_for(conflict.one), complaint);
  }
}

void refuse_bound_of_stepped_run(bool bound) { refuse_conflicts(Features({kSteppedRun}).add(kBound, bound)); }

Features optics_features(const CommonSettings& settings) {
  return Features()
      .add(kGamma, settings.gamma.has_value())
      .add(kArea, settings.area != CommonSettings().area)
      .add(kRamanCentre, settings.raman_centre.has_value())
      .add(kNoRaman, !settings.raman && bands_of(settings) == 1)
      .add(kLaunchPower, settings.launch_power.has_value());
}

Features features_of(const Scenario& scenario) {
  return common_features(scenario)
      .add(kFlowModel)
      .add(kBound, scenario.bound)
      .add(kRecordedTraffic, !scenario.traffic.empty())
      .add(kServiceWeight, scenario.service_weight != 1);
}

Features features_of(const PoissonScenario& scenario) {
  const Protection protection = protection_of(scenario);
  const NamedHeuristic* heuristic = built_in_heuristic(scenario.heuristic);
  const bool is_replayed = !scenario.replay.empty();
  return common_features(scenario)
      .add(kBound, scenario.bound)
      .add(kProtection, protection != Protection::kNone)
      .add(kSharedProtection, protection == Protection::kShared)
      .add(kRepack, heuristic != nullptr && heuristic->kind == HeuristicKind::kRepack)
      .add(kMscl, heuristic != nullptr && heuristic->needs_widest_request)
      .add(kOrder, order_of(scenario.order) != PathOrder::kLength)
      .add(kRates, !is_replayed && !scenario.rates.empty())
      .add(kWidths, !is_replayed && !scenario.widths.empty())
      .add(kRateWeights, !scenario.rate_weights.empty())
      .add(kDemands, !scenario.demands.empty())
      .add(kHolding, scenario.holding != 1)
      .add(kReplay, is_replayed)
      .add(kReplayFromPipe, is_replayed && std::filesystem::is_fifo(scenario.replay))
      .add(kCoupling, scenario.coupling > 0)
      .add(kUnknownCoreLayout, !has_known_core_layout(scenario.cores))
      .add(kCustomHeuristic, scenario.custom_heuristic != nullptr)
      .add(kCustomStatefulHeuristic, scenario.custom_stateful_heuristic != nullptr);
}

}  // namespace eonsim
