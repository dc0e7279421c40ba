// The public edge of the library: input is checked here, and no exception gets past it.
#include <map>

#include "eonsim/eonsim.h"
#include "eonsim/requests/poisson.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/histories.h"
#include "eonsim/study/statistics.h"

namespace eonsim {
namespace {

template <class Work>
absl::Status guarded(const Options& options, const Work& work) {
  try {
    if (options.threads < 0) refuse("threads: ", options.threads, " is negative");
    with_threads(options.threads, work);
    return absl::OkStatus();
  } catch (const BadInput& error) {
    return absl::InvalidArgumentError(error.what());
  } catch (const std::exception& error) {
    return absl::AbortedError(error.what());
  } catch (...) {
    return absl::AbortedError("a plug-in threw something that is no std::exception");
  }
}

// `name` gives the words for a run from its position.
template <class Name, class Work>
void naming_failures(const Name& name, const Work& work) {
  try {
    blaming(0, work);
  } catch (const RunFailure& failure) {
    fail(name(failure.position), ": ", failure.what());
  }
}

template <class Make>
auto guarded_value(const Options& options, const Make& make) -> absl::StatusOr<decltype(make())> {
  std::optional<decltype(make())> value;
  const absl::Status status = guarded(options, [&] { value.emplace(make()); });
  if (!status.ok()) return status;
  return std::move(*value);
}

template <class Settings>
std::vector<Settings> checked_all(const std::vector<Settings>& scenarios, int replications, const Inputs& inputs) {
  if (replications < 1) refuse("replications: ", replications, " is not at least 1");
  std::vector<Settings> all;
  all.reserve(scenarios.size());
  for (const Settings& scenario : scenarios) all.push_back(inputs.fitted(checked(scenario)));
  if (!all.empty()) inputs.check(all[0]);
  return all;
}

}  // namespace

std::string_view version() { return EONSIM_VERSION; }

absl::StatusOr<Network> load_network(const CommonSettings& settings) {
  return guarded_value({}, [&] {
    Scenario scenario;
    static_cast<CommonSettings&>(scenario) = settings;
    return *Inputs().network(checked(scenario));
  });
}

template <std::same_as<PoissonScenario> Settings>
absl::StatusOr<Network> load_network(const Settings& settings) {
  return guarded_value({}, [&] { return *Inputs().network(checked(settings)); });
}
template absl::StatusOr<Network> load_network(const PoissonScenario& settings);

absl::StatusOr<Metrics> simulate(const Scenario& scenario, const Options& options) {
  const auto results = simulate_all(std::vector{scenario}, 1, options);
  if (!results.ok()) return results.status();
  return (*results)[0][0];
}

absl::StatusOr<std::vector<std::vector<Metrics>>> simulate_all(const std::vector<Scenario>& scenarios, int replications,
                                                               const Options& options) {
  return guarded_value(options, [&] {
    const Inputs inputs(options.isa, options.notify);
    const std::vector<Scenario> all = checked_all(scenarios, replications, inputs);
    std::map<std::string, std::vector<std::size_t>> of_world;
    for (std::size_t k = 0; k < all.size(); ++k) of_world[settings_key(all[k], Stage::kAllocation)].push_back(k);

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
                          run_together(inputs, group, [&](const Finished& finished) {
                            for (const auto& [position, metrics] : finished)
                              results[members[position]][replication] = metrics;
                          });
                        });
      };
    });
    return results;
  });
}

absl::StatusOr<std::vector<std::vector<PoissonMetrics>>> simulate_all(const std::vector<PoissonScenario>& scenarios,
                                                                      int replications, const Options& options) {
  return guarded_value(options, [&] {
    const Inputs inputs(options.isa, options.notify);
    const std::vector<PoissonScenario> all = checked_all(scenarios, replications, inputs);
    std::vector results(all.size(), std::vector<PoissonMetrics>(replications));
    parallel_for(static_cast<int>(all.size()), [&](int k) {
      const auto paths = inputs.paths(all[k]);
      parallel_for(replications, [&](int replication) {
        PoissonScenario scenario = all[k];
        scenario.seed += replication;
        naming_failures([&](std::size_t /*position*/) { return cat("scenario ", k, ", seed ", scenario.seed); },
                        [&] { results[k][replication] = simulate_poisson(scenario, *paths, inputs.kernels()); });
      });
    });
    return results;
  });
}

Estimate estimate(const std::vector<Metrics>& runs, double Metrics::*metric) {
  return estimate_of(column_of<Metrics>(runs, metric));
}

Estimate estimate(const std::vector<PoissonMetrics>& runs, double PoissonMetrics::*metric) {
  return estimate_of(column_of<PoissonMetrics>(runs, metric));
}

Estimate gain(const std::vector<Metrics>& baseline, const std::vector<Metrics>& other, double Metrics::*metric) {
  return estimate_of(minus(column_of<Metrics>(baseline, metric), column_of<Metrics>(other, metric)));
}

Estimate gain(const std::vector<PoissonMetrics>& baseline, const std::vector<PoissonMetrics>& other,
              double PoissonMetrics::*metric) {
  return estimate_of(minus(column_of<PoissonMetrics>(baseline, metric), column_of<PoissonMetrics>(other, metric)));
}

struct Run::Parts {
  LoneRun run;
  Options options;
  absl::Status status;
};

Run::Run(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;
Run::~Run() = default;

absl::StatusOr<Run> Run::start(const Scenario& scenario, const Options& options) {
  return guarded_value(options, [&] {
    const Inputs inputs(options.isa, options.notify);
    return Run(std::unique_ptr<Parts>(new Parts{inputs.lone_run(inputs.fitted(checked(scenario))), options, {}}));
  });
}

absl::Status Run::step(int iterations) {
  if (iterations < 0) return absl::InvalidArgumentError("a run cannot step backward");
  const int last = iteration() + std::min(iterations, INT32_MAX - iteration());
  const auto name = [&](std::size_t /*position*/) { return cat("seed ", parts_->run.world().seed); };
  if (parts_->status.ok())
    parts_->status = guarded(parts_->options, [&] { naming_failures(name, [&] { parts_->run.advance(last); }); });
  return parts_->status;
}

absl::Status Run::finish() { return step(INT32_MAX); }

absl::Status Run::relocate(const Move& move) {
  return guarded(parts_->options, [&] {
    if (finished()) fail("illegal move: the run has ended");
    parts_->run.relocate({&move, 1});
  });
}

Run Run::fork() const { return Run(std::make_unique<Parts>(*parts_)); }
int Run::iteration() const { return parts_->run.state().t; }
bool Run::finished() const { return parts_->run.finished(); }
Metrics Run::metrics() const { return parts_->run.metrics(); }
const Network& Run::network() const { return parts_->run.world().graph->network(); }
const std::vector<int>& Run::dcs() const { return parts_->run.world().roles.dcs; }
const std::vector<int>& Run::assignment() const { return parts_->run.state().dc_of; }

}  // namespace eonsim
