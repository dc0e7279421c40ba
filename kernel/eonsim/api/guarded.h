// The public edge of the library: input is checked here, and no exception gets past it.
#pragma once

#include <absl/status/statusor.h>

#include <optional>
#include <vector>

#include "eonsim/settings/idle.h"
#include "eonsim/settings/settings.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/setup/setup.h"
#include "eonsim/study/scenario_list.h"
#include "eonsim/support/parallel.h"

namespace eonsim {

// Calls `work`, and turns any exception into a status.
template <class Work>
absl::Status caught(const Work& work) {
  try {
    work();
    return absl::OkStatus();
  } catch (const BadInput& error) {
    return absl::InvalidArgumentError(error.what());
  } catch (const std::exception& error) {
    return absl::AbortedError(error.what());
  } catch (...) {
    return absl::AbortedError("a plug-in threw something that is no std::exception");
  }
}

// Like caught(), on as many threads as the options allow.
template <class Work>
absl::Status guarded(const Options& options, const Work& work) {
  return caught([&] {
    if (options.threads < 0) refuse("threads: ", options.threads, " is negative");
    with_threads(options.threads, work);
  });
}

// Like guarded(), for work that returns a value.
template <class Make>
auto guarded_value(const Options& options, const Make& make) -> absl::StatusOr<decltype(make())> {
  std::optional<decltype(make())> value;
  absl::Status status = guarded(options, [&] { value.emplace(make()); });
  if (!status.ok()) return status;
  return std::move(*value);
}

// A scenario that was built in code, checked as flags would be and with all its defaults.
inline Scenario prepared(const Setup& setup, const Scenario& scenario) {
  return fit_to_network(setup, with_defaults(checked(scenario)));
}
inline PoissonScenario prepared(const Setup& setup, const PoissonScenario& scenario) {
  return with_defaults(setup, checked(scenario));
}

// What simulate_all() does for either model.
template <class Settings>
auto guarded_list(const std::vector<Settings>& scenarios, int replications, const Options& options) {
  return guarded_value(options, [&] {
    const Setup setup(options);
    if (replications < 1) refuse("replications: ", replications, " is not at least 1");
    std::vector<Settings> ready;
    ready.reserve(scenarios.size());
    for (const Settings& scenario : scenarios) ready.push_back(prepared(setup, scenario));
    setup.notices()->give_all(idle_notices(scenarios), NoticeKind::kUnusedSetting);
    if (!ready.empty()) check_scenario(setup, ready[0]);
    return run_list(setup, ready, replications);
  });
}

}  // namespace eonsim
