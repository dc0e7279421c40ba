// The settings are one product of all flags but the seed. The load changes fastest, so that the rows of a curve lie
// together.
#include "eonsim/study/request_grid.h"

#include <algorithm>

#include "eonsim/requests/request_run.h"
#include "eonsim/setup/bounds.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/study/profiles.h"

namespace eonsim {

RequestGrid::RequestGrid(const GridSpec& spec) : GridOf(spec, spec.flags, poisson_settings(), poisson_columns()) {
  for (Dimension& dimension : dimensions_) {
    if (dimension.setting->name == "erlang") {
      // Folders of version 1.0 have the loads spelt out and with any repeats, and must still match.
      dimension.axis = Axis(number_list("erlang", spec.flags.at("erlang"), kMinErlang, kMaxErlang));
    } else if (dimension.setting->stage != Stage::kSeed) {
      product_.push_back(&dimension);
    }
  }
  if (const Dimension* loads = find("erlang")) product_.push_back(loads);
  settings_ = size_of(product_);
  times(settings_, seeds());  // refuses a grid with too many runs
}

Plan::RunIndex RequestGrid::place(std::uint64_t run) const {
  const std::uint64_t first_seed = run / settings_ / kSeedsPerBlock * kSeedsPerBlock;
  const std::uint64_t in_block = std::min(kSeedsPerBlock, seeds() - first_seed);
  const std::uint64_t within = run - first_seed * settings_;
  return {.setting = within / in_block, .seed = first_seed + within % in_block, .group = run};
}

PoissonScenario RequestGrid::scenario_of(const Task& task) const {
  PoissonScenario scenario;
  apply(product_, task.setting, scenario);
  scenario.seed = seed(task.seed);
  if (task.load > 0) scenario.erlang = task.load;
  if (spec().setup == nullptr) return with_defaults(std::move(scenario), spec().warm_up);
  return with_defaults(*spec().setup, std::move(scenario), spec().warm_up);
}

Flags RequestGrid::description() const {
  const PoissonScenario first = scenario({.setting = 0, .seed = 0});
  Flags description = describe(first);
  // A default that follows other settings is left open where it varies.
  for (const std::uint64_t index : probes(product_)) {
    const PoissonScenario other = scenario({.setting = index, .seed = 0});
    for (const auto& setting : table()) {
      if (find(setting.name) == nullptr && setting.get(other) != setting.get(first)) description[setting.name].clear();
    }
  }
  return description;
}

void RequestGrid::check(const Setup& setup) const {
  for (const std::uint64_t index : probes(product_)) {
    const PoissonScenario probe = scenario({.setting = index, .seed = 0});
    check_scenario(setup, probe);
    if (find("warm-up") != nullptr) continue;
    PoissonScenario settled = probe;
    settled.warm_up.reset();
    if (probe.warm_up != with_defaults(setup, settled).warm_up) {
      setup.notices()->give(
          "--out: the folder keeps the default warm-up of eonsim 1.0 and 1.1, which ends before the "
          "spectrum has settled; a new folder gets the corrected one");
    }
  }
}

void RequestGrid::compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const {
  for (std::size_t k = 0; k < tasks.size(); ++k) {
    const PoissonScenario scenario = scenario_of(tasks[k]);
    RequestProfile* profile = nullptr;
    if (is_profiled()) {
      Flags own = varied(scenario);
      if (tasks[k].load > 0) own["erlang"] = exact(tasks[k].load);  // a search tries several
      profile = &spec().profiles->of_setting(own).of_requests;
    }
    const PoissonMetrics metrics =
        with_run_context(k, [&] { return run_to_end(setup, scenario, report.worked, profile); });
    const FinishedRun finished = {.task = tasks[k], .results = results_of(for_table(metrics, scenario))};
    report.done({&finished, 1});
  }
}

PoissonMetrics run_to_end(const Setup& setup, const PoissonScenario& scenario,
                          const std::function<void(double)>& worked, RequestProfile* profile) {
  constexpr std::int64_t kRequestsBetweenReports = 50'000;
  RequestRun run(make_world(setup, scenario));
  const RequestWorld& world = run.world();
  // A replayed file's length is not known, so its requests count as no share of the run.
  const double share_of_request = world.is_replayed() ? 0 : 1 / static_cast<double>(*world.warm_up + world.requests);
  while (!run.finished()) {
    const std::int64_t before = run.number();
    if (profile != nullptr) {
      run.advance(kRequestsBetweenReports, *profile);
    } else {
      run.advance(kRequestsBetweenReports);
    }
    if (worked) worked(static_cast<double>(run.number() - before) * share_of_request);
  }
  PoissonMetrics metrics = run.metrics();
  if (scenario.bound) metrics.blocking_bound = get_bound(setup, scenario, worked);
  return metrics;
}

}  // namespace eonsim
