// Runs that an earlier release stored may follow rules that have since been corrected (docs/start/upgrading.md). A
// folder must never hold runs of both kinds, so this finds out which kind it has.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "eonsim/settings/warm_up.h"
#include "eonsim/study/manifest.h"
#include "eonsim/study/plan.h"

namespace eonsim {

// The default warm-up of the runs in this folder, or of a new one.
WarmUpRule warm_up_rule_of(const std::string& folder);

// Whether the folder follows older rules, and has a setting or an input that any correction touches.
bool may_need_correcting(const Manifest& stored);

// Whether a correction changes what this run means, even if it happens to change none of its results.
bool is_redefined(const Setup& setup, const Scenario& scenario);
bool is_redefined(const Setup& setup, const PoissonScenario& scenario);

// Checks a folder's runs against the corrections. Those that is_redefined() does not cover change a run's paths,
// formats or traffic, and so show in nearly any run that they touch. One stored run of each kind is made again, and
// compared.
class OlderRuns {
 public:
  OlderRuns(const StorablePlan& plan, const Setup& setup) : plan_(plan), setup_(setup), flags_(plan.flags()) {}

  void add(const FinishedRun& stored);
  // The folder has only its first `results` results. `alive` is called now and then, and may throw to stop the work.
  bool need_correcting(int results, const std::function<void()>& alive) const;

 private:
  const StorablePlan& plan_;
  const Setup& setup_;
  std::vector<FlagHelp> flags_;
  std::set<std::uint64_t> settings_;
  std::map<std::vector<std::string>, FinishedRun> sample_of_kind_;
  bool any_is_redefined_ = false;
};

}  // namespace eonsim
