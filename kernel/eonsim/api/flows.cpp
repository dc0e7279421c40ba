// The library's functions for the paper's model. Run passes its calls to a SteppedFlowRun, and turns exceptions into
// statuses.
#include "eonsim/api/guarded.h"
#include "eonsim/api/stepped_runs.h"
#include "eonsim/eonsim.h"
#include "eonsim/setup/flow_world.h"

namespace eonsim {

absl::StatusOr<Metrics> simulate(const Scenario& scenario, const Options& options) {
  const auto results = simulate_all(std::vector{scenario}, /*replications=*/1, options);
  if (!results.ok()) return results.status();
  return (*results)[0][0];
}

absl::StatusOr<std::vector<std::vector<Metrics>>> simulate_all(const std::vector<Scenario>& scenarios, int replications,
                                                               const Options& options) {
  return guarded_list(scenarios, replications, options);
}

struct Run::Parts {
  const FlowRun& run() const { return stepped.run(); }

  SteppedFlowRun stepped;
  Options options;
};

Run::Run(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;
Run::~Run() = default;

absl::StatusOr<Run> Run::start(const Scenario& scenario, const Options& options) {
  return guarded_value(options, [&] {
    const Setup setup(options);
    const Scenario ready = prepared(setup, scenario);
    setup.notices()->give_all(idle_notices(std::span(&scenario, 1)), NoticeKind::kUnusedSetting);
    return Run(std::unique_ptr<Parts>(new Parts{.stepped = {setup, ready}, .options = options}));
  });
}

absl::Status Run::step(int iterations) {
  return guarded(parts_->options, [&] { parts_->stepped.step(iterations); });
}

absl::Status Run::finish() { return step(INT32_MAX); }

absl::Status Run::relocate(const Move& move) {
  return caught([&] { parts_->stepped.relocate(move); });
}

Run Run::fork() const { return Run(std::make_unique<Parts>(*parts_)); }
int Run::iteration() const { return parts_->run().iteration(); }
bool Run::finished() const { return parts_->run().finished(); }
Metrics Run::metrics() const { return parts_->run().metrics(); }
const Network& Run::network() const { return parts_->run().world().graph->network(); }
const std::vector<int>& Run::dcs() const { return parts_->run().world().roles.dcs; }
const std::vector<int>& Run::assignment() const { return parts_->run().dc_of(); }

}  // namespace eonsim
