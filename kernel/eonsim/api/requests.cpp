// The library's functions for the request model. PoissonRun passes its calls to a SteppedRequestRun, and turns
// exceptions into statuses.
#include "eonsim/api/guarded.h"
#include "eonsim/api/stepped_runs.h"
#include "eonsim/eonsim.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/study/load_bound.h"
#include "eonsim/study/stopping_rule.h"

namespace eonsim {

absl::StatusOr<std::vector<std::vector<PoissonMetrics>>> simulate_all(const std::vector<PoissonScenario>& scenarios,
                                                                      int replications, const Options& options) {
  return guarded_list(scenarios, replications, options);
}

absl::StatusOr<double> erlang_bound(const PoissonScenario& scenario, double target_blocking, int replications,
                                    const Options& options) {
  return guarded_value(options, [&] {
    if (replications < 1) refuse("replications: ", replications, " is not at least 1");
    const StoppingRule stopping = StoppingRule::of({{"target-blocking", exact(target_blocking)}});
    refuse_conflicts(Features({Feature::kTargetBlocking}).add(Feature::kReplay, !scenario.replay.empty()));
    const Setup setup(options);
    const auto scenario_at = [&](std::uint64_t seed, double load) {
      PoissonScenario trial = scenario;
      trial.seed += seed;
      trial.erlang = load;
      return prepared(setup, trial);
    };
    return load_bound(setup, {.scenario_at = scenario_at,
                              .seeds = static_cast<std::uint64_t>(replications),
                              .target = *stopping.blocking,
                              .first_load = scenario.erlang});
  });
}

struct PoissonRun::Parts {
  SteppedRequestRun stepped;
};

PoissonRun::PoissonRun(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
PoissonRun::PoissonRun(PoissonRun&& other) noexcept = default;
PoissonRun& PoissonRun::operator=(PoissonRun&& other) noexcept = default;
PoissonRun::~PoissonRun() = default;

absl::StatusOr<PoissonRun> PoissonRun::start(const PoissonScenario& scenario, const Options& options) {
  return guarded_value(options, [&] {
    const Setup setup(options);
    const PoissonScenario ready = prepared(setup, scenario);
    setup.notices()->give_all(idle_notices(std::span(&scenario, 1)), NoticeKind::kUnusedSetting);
    return PoissonRun(std::unique_ptr<Parts>(new Parts{.stepped = {setup, ready}}));
  });
}

std::optional<Request> PoissonRun::next() const { return parts_->stepped.next(); }

absl::Status PoissonRun::place(const Channel& channel) {
  return caught([&] { parts_->stepped.decide(channel); });
}

absl::Status PoissonRun::reject() {
  return caught([&] { parts_->stepped.decide(std::nullopt); });
}

absl::Status PoissonRun::step(std::int64_t requests) {
  return caught([&] { parts_->stepped.step(requests); });
}

absl::Status PoissonRun::finish() { return step(INT64_MAX); }
PoissonRun PoissonRun::fork() const { return PoissonRun(std::make_unique<Parts>(*parts_)); }
bool PoissonRun::finished() const { return parts_->stepped.run().finished(); }
PoissonMetrics PoissonRun::metrics() const { return parts_->stepped.run().metrics(); }
const Network& PoissonRun::network() const { return parts_->stepped.run().world().graph->network(); }

}  // namespace eonsim
