// Without a stopping rule, the grid is run as it stands. With one, the runs are made in rounds: every setting says
// which runs it needs next, and all of those are computed together.
#include "eonsim/study/curves.h"

#include <algorithm>
#include <iterator>

#include "eonsim/study/load_bound.h"
#include "eonsim/study/sequential_sampling.h"

namespace eonsim {
namespace {

constexpr std::uint64_t kMostPoints = 1'000'000;

std::vector<Task> tasks_of_next_round(std::vector<SequentialSampling>& samplings) {
  std::vector<Task> tasks;
  for (SequentialSampling& sampling : samplings) sampling.append_next_tasks(tasks);
  return tasks;
}

// Goes through the rounds with stored results alone, on a copy of the samplings. Returns whether no run was missing.
bool play_stored_rounds(std::vector<SequentialSampling> samplings, const RequestGrid& grid, const Study& study,
                        const Study::Consume& take) {
  std::uint64_t run = 0;
  for (;;) {
    std::vector<Task> tasks = tasks_of_next_round(samplings);
    if (tasks.empty()) return true;
    bool is_whole = true;
    for (Task& task : tasks) {
      task.run = run++;
      const std::optional<Results> results = study.stored_result(task.run);
      if (!results) {
        is_whole = false;
        continue;
      }
      samplings[task.setting].point().add_stored(grid.result_of(*results));
      take({.task = task, .results = *results});
    }
    if (!is_whole) return false;
  }
}

// `take` must add each run to its sampling, since the next round depends on it.
void run_rounds(std::vector<SequentialSampling>& samplings, const RequestGrid& grid, Study& study,
                const Study::Consume& take) {
  study.review_older_runs(
      [&](const Study::Consume& review) { return play_stored_rounds(samplings, grid, study, review); });
  for (;;) {
    const std::vector<Task> tasks = tasks_of_next_round(samplings);
    if (tasks.empty()) break;
    const std::vector<Results> results = study.run_round(tasks);
    for (std::size_t k = 0; k < tasks.size(); ++k) take({.task = tasks[k], .results = results[k]});
  }
  study.finish();
}

// What a study's manifest records besides its grid.
Flags further_flags(const RequestGrid& grid, const StoppingRule& stopping) {
  Flags flags = stopping.flags();
  // In a search the default warm-up changes with the load, so it is left open, as it is for a list of loads.
  if (stopping.blocking && !grid.spec().flags.contains("warm-up") && !grid.has_old_warm_up()) flags["warm-up"] = "";
  return flags;
}

// Each search starts from the grid's load, and not from the one that was found. So settings that differ only in their
// algorithm try the same loads, and share the work, unless --precision has given them different numbers of seeds.
void add_load_bounds(std::vector<RequestSummary>& points, const RequestGrid& grid, const ExecutionContext& execution,
                     double target) {
  for (std::uint64_t setting = 0; setting < points.size(); ++setting) {
    RequestSummary& point = points[setting];
    if (!point.scenario.bound) continue;
    LoadBoundSpec spec = load_bound_spec(grid, setting, target);
    spec.seeds = point.runs();
    spec.carried_load = point.scenario.erlang;
    point.erlang_bound = load_bound(execution.setup, spec, execution.worked);
  }
}

}  // namespace

std::vector<RequestSummary> run_curves(const RequestGrid& grid, const ExecutionContext& execution,
                                       const StoppingRule& stopping, const Study::Consume& each) {
  if (grid.settings() > kMostPoints)
    refuse("the grid has ", grid.settings(), " settings, and the limit is ", kMostPoints);
  std::vector<SequentialSampling> samplings;
  samplings.reserve(grid.settings());
  for (std::uint64_t setting = 0; setting < grid.settings(); ++setting) samplings.emplace_back(grid, setting, stopping);
  Study study(grid, execution, further_flags(grid, stopping));
  if (!study.is_leader()) return {};
  const auto take = [&](const FinishedRun& done) {
    samplings[done.task.setting].point().add_stored(grid.result_of(done.results));
    if (each) each(done);
  };
  if (stopping.flags().empty()) {
    study.run_all(take);
  } else {
    run_rounds(samplings, grid, study, take);
  }
  std::vector<RequestSummary> points;
  points.reserve(samplings.size());
  std::ranges::transform(samplings, std::back_inserter(points),
                         [](SequentialSampling& sampling) { return std::move(sampling.point()); });
  for (const RequestSummary& point : points) {
    if (stopping.precision && !is_precise(point, *stopping.precision))
      execution.setup.notices()->give(
          cat("at ", point.scenario.erlang, " Erlang, --max-requests was reached before --precision"));
  }
  if (stopping.blocking) add_load_bounds(points, grid, execution, *stopping.blocking);
  return points;
}

}  // namespace eonsim
