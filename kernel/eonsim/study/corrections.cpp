// Some corrections can be recognised from a run's settings. The others are found by making a sample of the stored runs
// again, and comparing their results.
#include "eonsim/study/corrections.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

#include "eonsim/settings/settings.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/study/dispatch.h"

namespace eonsim {
namespace {

// Another C library may round a sine or a logarithm differently.
bool is_same_result(double stored, double fresh) {
  constexpr double kTolerance = 1e-9;
  if (std::isnan(stored) || std::isnan(fresh)) return std::isnan(stored) && std::isnan(fresh);
  return std::abs(stored - fresh) <= kTolerance * std::abs(stored);
}

// Nearly any setting may decide whether a correction shows in a run. Runs that differ only in the seed or in a policy's
// tuning count as one kind.
bool sets_the_kind(const FlagHelp& flag) {
  constexpr std::array<std::string_view, 4> kWithinOneKind = {"seed", "alpha", "beta-r", "beta-t"};
  return std::ranges::count(kWithinOneKind, flag.name) == 0;
}

}  // namespace

WarmUpRule warm_up_rule_of(const std::string& folder) {
  const std::optional<Manifest> stored = folder.empty() ? std::nullopt : Manifest::read(folder);
  return stored && stored->old_warm_up ? WarmUpRule::kRelease11 : WarmUpRule::kSteadyState;
}

bool may_need_correcting(const Manifest& stored) {
  if (stored.rules == Manifest::kRules) return false;
  // A manifest has these only where they are not at their defaults.
  for (const char* flag : {"physics", "bands", "cores", "failure-rate", "protection"}) {
    if (stored.settings.contains(flag)) return true;
  }
  return !stored.inputs.empty();
}

bool is_redefined(const Setup& setup, const Scenario& scenario) {
  if (scenario.failure_rate) return true;
  if (scenario.failures.empty() || !relocation_spec_of(scenario).policy) return false;
  const FlowWorld world = make_world(setup, scenario);
  // Under the older rules, an outage's start or end let a policy act before --t-start.
  const auto gave_an_early_try = [&](double time) { return time > 1 && std::ceil(time) < scenario.t_start; };
  return std::ranges::any_of(world.failures->script, [&](const Outage& outage) {
    return gave_an_early_try(outage.start) || gave_an_early_try(outage.end);
  });
}

bool is_redefined(const Setup& /*setup*/, const PoissonScenario& scenario) {
  return has_failures(scenario) || physics_of(scenario) == Physics::kLive;
}

void OlderRuns::add(const FinishedRun& stored) {
  if (any_is_redefined_ || !settings_.insert(stored.task.setting).second) return;
  any_is_redefined_ = plan_.is_redefined(setup_, stored.task);
  const std::vector<std::string> texts = plan_.texts(stored.task);
  std::vector<std::string> kind;
  for (std::size_t k = 0; k < flags_.size(); ++k) {
    if (sets_the_kind(flags_[k])) kind.push_back(texts[k]);
  }
  sample_of_kind_.emplace(std::move(kind), stored);
}

bool OlderRuns::need_correcting(int results, const std::function<void()>& alive) const {
  if (any_is_redefined_) return true;
  std::map<std::uint64_t, FinishedRun> sample_of_run;
  for (const auto& [kind, sample] : sample_of_kind_) sample_of_run[sample.task.run] = sample;
  const std::vector<std::string> names = plan_.result_names();
  std::atomic<bool> differs = false;

  auto sample = sample_of_run.begin();
  const auto next = [&] {
    if (differs || sample == sample_of_run.end()) return std::vector<Task>();
    const Task task = sample->second.task;
    ++sample;
    return std::vector{task};
  };
  const auto compare = [&](std::span<const FinishedRun> all) {
    for (const FinishedRun& fresh : all) {
      const Results& stored = sample_of_run.at(fresh.task.run).results;
      for (int k = 0; k < results; ++k) {
        if (names[k] != "seconds" && !is_same_result(stored[k], fresh.results[k])) differs = true;
      }
    }
  };
  const Reporter report = {.done = compare, .worked = [&](double /*runs*/) { alive(); }};
  compute_here(setup_, plan_, {.next = next, .report = report});
  return differs;
}

}  // namespace eonsim
