// The public face of the request model.
#include "eonsim/api/guarded.h"
#include "eonsim/eonsim.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/setup/request_world.h"

namespace eonsim {

absl::StatusOr<std::vector<std::vector<PoissonMetrics>>> simulate_all(const std::vector<PoissonScenario>& scenarios,
                                                                      int replications, const Options& options) {
  return guarded_value(options, [&] {
    const Setup setup(options);
    const std::vector<PoissonScenario> all = checked_all(scenarios, replications, setup);
    std::vector results(all.size(), std::vector<PoissonMetrics>(replications));
    parallel_for(static_cast<int>(all.size()), [&](int k) {
      parallel_for(replications, [&](int replication) {
        PoissonScenario scenario = all[k];
        scenario.seed += replication;
        naming_failures([&](std::size_t /*position*/) { return cat("scenario ", k, ", seed ", scenario.seed); },
                        [&] {
                          RequestRun run(make_world(setup, scenario));
                          run.advance();
                          results[k][replication] = run.metrics();
                        });
      });
    });
    return results;
  });
}

struct PoissonRun::Parts {
  // Any failure but an illegal channel may leave the run between two requests, and so ends it.
  template <class Work>
  absl::Status go_on(const Work& work) {
    const auto name = [&](std::size_t /*position*/) {
      return cat("seed ", run.world().seed, ", request ", run.number());
    };
    if (status.ok()) status = caught([&] { naming_failures(name, work); });
    return status;
  }

  absl::Status decide(const std::optional<Channel>& channel) {
    const absl::Status legal = !status.ok() ? status : caught([&] {
      if (run.finished()) refuse_call("illegal call: the run has ended");
      if (channel) run.check_placement(*channel);
    });
    return legal.ok() ? go_on([&] { run.decide(channel); }) : legal;
  }

  RequestRun run;
  absl::Status status;
};

PoissonRun::PoissonRun(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
PoissonRun::PoissonRun(PoissonRun&& other) noexcept = default;
PoissonRun& PoissonRun::operator=(PoissonRun&& other) noexcept = default;
PoissonRun::~PoissonRun() = default;

absl::StatusOr<PoissonRun> PoissonRun::start(const PoissonScenario& scenario, const Options& options) {
  return guarded_value(options, [&] {
    const Setup setup(options);
    const auto world = make_world(setup, prepared(setup, scenario));
    setup.notices()->give_all(idle_notices(std::span(&scenario, 1)), NoticeKind::kUnusedSetting);
    return PoissonRun(std::unique_ptr<Parts>(new Parts{RequestRun(world), {}}));
  });
}

std::optional<Request> PoissonRun::next() const {
  return finished() || !parts_->status.ok() ? std::nullopt : std::optional(parts_->run.next());
}

absl::Status PoissonRun::place(const Channel& channel) { return parts_->decide(channel); }
absl::Status PoissonRun::reject() { return parts_->decide(std::nullopt); }

absl::Status PoissonRun::step(std::int64_t requests) {
  if (requests < 0) return absl::InvalidArgumentError("a run cannot step backward");
  return parts_->go_on([&] { parts_->run.advance(requests); });
}

absl::Status PoissonRun::finish() { return step(INT64_MAX); }
PoissonRun PoissonRun::fork() const { return PoissonRun(std::make_unique<Parts>(*parts_)); }
bool PoissonRun::finished() const { return parts_->run.finished(); }
PoissonMetrics PoissonRun::metrics() const { return parts_->run.metrics(); }
const Network& PoissonRun::network() const { return parts_->run.world().graph->network(); }

}  // namespace eonsim
