// The public face of the paper's model.
#include <map>

#include "eonsim/api/guarded.h"
#include "eonsim/api/stepped_runs.h"
#include "eonsim/eonsim.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/study/histories.h"

namespace eonsim {

absl::StatusOr<Metrics> simulate(const Scenario& scenario, const Options& options) {
  const auto results = simulate_all(std::vector{scenario}, 1, options);
  if (!results.ok()) return results.status();
  return (*results)[0][0];
}

absl::StatusOr<std::vector<std::vector<Metrics>>> simulate_all(const std::vector<Scenario>& scenarios, int replications,
                                                               const Options& options) {
  return guarded_value(options, [&] {
    const Setup setup(options);
    const std::vector<Scenario> all = checked_all(scenarios, replications, setup);
    std::map<FlowWorldSpec, std::vector<std::size_t>> of_world;
    for (std::size_t k = 0; k < all.size(); ++k) of_world[world_spec_of(all[k])].push_back(k);

    std::vector results(all.size(), std::vector<Metrics>(replications));
    auto world = of_world.begin();
    int next = 0;
    parallel_drain([&]() -> std::function<void()> {
      if (next == replications) next = 0, ++world;
      if (world == of_world.end()) return nullptr;
      return [&, &members = world->second, replication = next++] {
        std::vector<Scenario> group;
        for (const std::size_t k : members) group.emplace_back(all[k]).seed += replication;
        naming_failures([&](std::size_t k) { return cat("scenario ", members[k], ", seed ", group[k].seed); },
                        [&] {
                          run_together(setup, group, [&](const Finished& finished) {
                            for (const auto& [position, metrics] : finished)
                              results[members[position]][replication] = metrics;
                          });
                        });
      };
    });
    return results;
  });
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
int Run::iteration() const { return parts_->run().state().t; }
bool Run::finished() const { return parts_->run().finished(); }
Metrics Run::metrics() const { return parts_->run().metrics(); }
const Network& Run::network() const { return parts_->run().world().graph->network(); }
const std::vector<int>& Run::dcs() const { return parts_->run().world().roles.dcs; }
const std::vector<int>& Run::assignment() const { return parts_->run().state().dc_of; }

}  // namespace eonsim
