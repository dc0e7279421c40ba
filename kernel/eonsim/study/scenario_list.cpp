// A list of scenarios as a plan. Scenarios that can share their work form a family, and a family on one seed is a
// group.
#include "eonsim/study/scenario_list.h"

#include <algorithm>
#include <atomic>
#include <map>

#include "eonsim/setup/bounds.h"
#include "eonsim/setup/specs.h"
#include "eonsim/study/dispatch.h"
#include "eonsim/study/histories.h"
#include "eonsim/study/request_grid.h"

namespace eonsim {
namespace {

// The positions of its scenarios in the list.
using Family = std::vector<std::size_t>;

// Scenarios of the paper's model that differ only in how they relocate share their history.
std::vector<Family> families_of(const std::vector<Scenario>& scenarios) {
  std::map<FlowWorldSpec, std::size_t> family_of_world;
  std::vector<Family> families;
  for (std::size_t k = 0; k < scenarios.size(); ++k) {
    const auto [entry, is_new] = family_of_world.try_emplace(world_spec_of(scenarios[k]), families.size());
    if (is_new) families.emplace_back();
    families[entry->second].push_back(k);
  }
  return families;
}

std::vector<Family> families_of(const std::vector<PoissonScenario>& scenarios) {
  std::vector<Family> families;
  families.reserve(scenarios.size());
  for (std::size_t k = 0; k < scenarios.size(); ++k) families.push_back({k});
  return families;
}

void run_group(const Setup& setup, const std::vector<Scenario>& scenarios, std::span<const Task> tasks,
               const Reporter& report) {
  run_together(setup, scenarios, [&](const FinishedScenarios& finished) {
    for (auto [position, metrics] : finished) {
      if (scenarios[position].bound) metrics.unserved_bound = get_bound(setup, scenarios[position]);
      const FinishedRun run = {.task = tasks[position], .results = to_results(metrics, metric_columns())};
      report.done({&run, 1});
    }
  });
}

void run_group(const Setup& setup, const std::vector<PoissonScenario>& scenarios, std::span<const Task> tasks,
               const Reporter& report) {
  for (std::size_t k = 0; k < tasks.size(); ++k) {
    const PoissonMetrics metrics = with_run_context(k, [&] { return run_to_end(setup, scenarios[k], report.worked); });
    const FinishedRun run = {.task = tasks[k], .results = to_results(metrics, poisson_columns())};
    report.done({&run, 1});
  }
}

// Runs go by family, then by seed, then by scenario.
template <class Settings>
class ListPlan final : public Plan {
 public:
  ListPlan(const std::vector<Settings>& scenarios, int replications)
      : scenarios_(scenarios), seeds_(replications), families_(families_of(scenarios)) {
    for (const Family& family : families_)
      first_run_of_family_.push_back(first_run_of_family_.back() + family.size() * seeds_);
  }

  std::uint64_t settings() const override { return scenarios_.size(); }
  std::uint64_t seeds() const override { return seeds_; }
  std::uint64_t groups() const override { return families_.size() * seeds_; }

  Range group(std::uint64_t number) const override {
    const std::size_t family = number / seeds_;
    const std::size_t members = families_[family].size();
    return {.first = first_run_of_family_[family] + number % seeds_ * members, .count = members};
  }

  RunIndex place(std::uint64_t run) const override {
    const std::size_t family = std::ranges::upper_bound(first_run_of_family_, run) - first_run_of_family_.begin() - 1;
    const Family& members = families_[family];
    const std::uint64_t within = run - first_run_of_family_[family];
    const std::uint64_t seed = within / members.size();
    return {.setting = members[within % members.size()], .seed = seed, .group = family * seeds_ + seed};
  }

  void compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const override {
    std::vector<Settings> scenarios;
    for (const Task& task : tasks) {
      scenarios.push_back(scenarios_[task.setting]);
      scenarios.back().seed += task.seed;
    }
    with_run_context(0, [&] { run_group(setup, scenarios, tasks, report); });
  }

  std::string failure_prefix(const Task& task) const override {
    return cat("scenario ", task.setting, ", seed ", scenarios_[task.setting].seed + task.seed, ": ");
  }

 private:
  const std::vector<Settings>& scenarios_;
  std::uint64_t seeds_;
  std::vector<Family> families_;
  std::vector<std::uint64_t> first_run_of_family_ = {0};
};

template <class Result, class Settings>
std::vector<std::vector<Result>> run_list_of(const Setup& setup, const std::vector<Settings>& scenarios,
                                             int replications) {
  const ListPlan plan(scenarios, replications);
  std::vector results(scenarios.size(), std::vector<Result>(replications));
  std::atomic<std::uint64_t> next_group = 0;
  const auto next = [&] {
    const std::uint64_t group = next_group++;
    return group < plan.groups() ? plan.tasks_of_group(group) : std::vector<Task>();
  };
  const auto keep = [&](std::span<const FinishedRun> runs) {
    for (const FinishedRun& run : runs)
      results[run.task.setting][run.task.seed] = from_results(run.results, all_columns<Result>());
  };
  compute_here(setup, plan, {.next = next, .report = {.done = keep, .worked = {}}});
  return results;
}

}  // namespace

std::vector<std::vector<Metrics>> run_list(const Setup& setup, const std::vector<Scenario>& scenarios,
                                           int replications) {
  return run_list_of<Metrics>(setup, scenarios, replications);
}

std::vector<std::vector<PoissonMetrics>> run_list(const Setup& setup, const std::vector<PoissonScenario>& scenarios,
                                                  int replications) {
  return run_list_of<PoissonMetrics>(setup, scenarios, replications);
}

}  // namespace eonsim
