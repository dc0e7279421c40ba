#include "eonsim/study/curves.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "eonsim/setup/conflicts.h"
#include "eonsim/study/load_search.h"

namespace eonsim {
namespace {

constexpr std::uint64_t kMostPoints = 1'000'000;

bool is_precise(const RequestSummary& point, double precision) {
  // Fewer replications can agree by luck, and stop the study with an interval that is too narrow.
  constexpr std::size_t kLeastRuns = 5;
  const Estimate blocking = point.estimate(&PoissonMetrics::blocking);
  return point.runs() >= kLeastRuns && blocking.mean > 0 && blocking.ci <= precision * blocking.mean;
}

// How many replications a point gets in the next round. It depends on results alone, so a resumed study repeats it.
std::int64_t more_replications(const RequestSummary& point, std::int64_t least, const StoppingRule& stopping) {
  constexpr auto kMost = static_cast<std::int64_t>(RequestGrid::kSeedsPerBlock);
  const std::int64_t done = static_cast<std::int64_t>(point.runs());
  if (done < least) return std::min(least - done, kMost);
  if (!stopping.precision || is_precise(point, *stopping.precision)) return 0;
  const Estimate now = point.estimate(&PoissonMetrics::blocking);
  const double excess = now.mean > 0 && now.ci ? std::pow(*now.ci / now.mean / *stopping.precision, 2) - 1 : 1;
  const double wanted = 2 + static_cast<double>(done) * std::clamp(excess, 0.0, 1.0);
  const double allowed =
      (stopping.most_requests() - point.sum(&PoissonMetrics::requests)) / static_cast<double>(point.scenario.requests);
  return static_cast<std::int64_t>(std::clamp(std::min(wanted, allowed), 0.0, double{kMost}));
}

// One setting's way to its goals. Every load that it tries is run on the same seeds.
class SequentialSampling {
 public:
  SequentialSampling(const RequestGrid& grid, std::uint64_t setting, const StoppingRule& stopping)
      : grid_(&grid),
        stopping_(&stopping),
        setting_(setting),
        seeds_(static_cast<std::int64_t>(grid.seeds())),
        point_(grid.scenario({setting, 0})) {
    if (!stopping.blocking) return;
    search_.emplace(*stopping.blocking, point_.scenario.erlang);
    const double expected =
        *stopping.blocking * static_cast<double>(seeds_) * static_cast<double>(point_.scenario.requests);
    if (expected < 10)
      refuse_flag("target-blocking", "only about ", expected,
                  " requests of all replications would be blocked; raise --requests");
  }

  // Appends the runs that it needs next; none if it is done.
  void ask(std::vector<Task>& tasks) {
    if (search_ && static_cast<std::int64_t>(point_.runs()) >= seeds_ && !found_) go_on_searching();
    const std::int64_t more = found_ ? 0 : more_replications(point_, seeds_, search_ ? StoppingRule() : *stopping_);
    for (std::int64_t k = 0; k < more; ++k) tasks.push_back({0, setting_, point_.runs() + k, point_.scenario.erlang});
  }

  RequestSummary& point() { return point_; }

 private:
  void go_on_searching() {
    search_->tell(point_.estimate(&PoissonMetrics::blocking).mean);
    const double load = point_.scenario.erlang;
    tried_.insert_or_assign(load, std::move(point_));
    if (search_->is_done()) {
      point_ = tried_.at(search_->load());
      const Estimate blocking = point_.estimate(&PoissonMetrics::blocking);
      if (blocking.ci) point_.erlang_ci = search_->load_interval(*blocking.ci);
      const std::int64_t more = more_replications(point_, seeds_, *stopping_);
      found_ = more == 0;
      if (found_) return tried_.clear();
      seeds_ += more;
      search_.emplace(*stopping_->blocking, search_->load());
    }
    point_ = RequestSummary(grid_->scenario_of({.setting = setting_, .load = search_->load()}));
  }

  const RequestGrid* grid_;
  const StoppingRule* stopping_;
  std::uint64_t setting_;
  std::int64_t seeds_;
  RequestSummary point_;
  std::optional<LoadSearch> search_;
  std::map<double, RequestSummary> tried_;
  bool found_ = false;
};

// Goes through the rounds with stored results alone. Returns whether they were enough.
bool play_stored_rounds(std::vector<SequentialSampling> samplings, const RequestGrid& grid, const Study& study,
                        const Study::Consume& take) {
  std::uint64_t run = 0;
  for (;;) {
    std::vector<Task> tasks;
    for (SequentialSampling& sampling : samplings) sampling.ask(tasks);
    if (tasks.empty()) return true;
    bool is_whole = true;
    for (Task& task : tasks) {
      task.run = run++;
      const std::optional<Results> results = study.stored_result(task.run);
      is_whole &= results.has_value();
      if (!results) continue;
      samplings[task.setting].point().add_stored(grid.result_of(*results));
      take({task, *results});
    }
    if (!is_whole) return false;
  }
}

// What a study's manifest records besides its grid.
Flags further_flags(const RequestGrid& grid, const StoppingRule& stopping) {
  Flags flags = stopping.flags();
  // In a search the default warm-up changes with the load, so it is left open, as it is for a list of loads.
  if (stopping.blocking && !grid.spec().flags.contains("warm-up") && !grid.has_old_warm_up()) flags["warm-up"] = "";
  return flags;
}

}  // namespace

StoppingRule StoppingRule::of(const Flags& flags) {
  const auto number = [&](const char* name, double least, double most) {
    return flags.contains(name) ? std::optional(number_flag(name, flags.at(name), least, most)) : std::nullopt;
  };
  return {number("precision", 1e-6, 1), number("max-requests", 1, 1e15), number("target-blocking", 1e-12, 0.99)};
}

Flags StoppingRule::flags() const {
  Flags all;
  if (precision) all = {{"precision", exact(*precision)}, {"max-requests", exact(most_requests())}};
  if (blocking) all["target-blocking"] = exact(*blocking);
  return all;
}

void check_stopping_rule(const RequestGrid& grid, const ExecutionContext& execution, const StoppingRule& stopping,
                         bool with_baseline) {
  const bool replays = grid.description().contains("replay");
  refuse_conflicts(Features()
                       .add(Feature::kPrecision, stopping.precision.has_value())
                       .add(Feature::kTargetBlocking, stopping.blocking.has_value())
                       .add(Feature::kBaseline, with_baseline)
                       .add(Feature::kShard, execution.shard.count > 1)
                       .add(Feature::kSeveralLoads, grid.varied(grid.scenario({0, 0})).contains("erlang"))
                       .add(Feature::kReplay, replays));
  if (stopping.max_requests && !stopping.precision)
    execution.setup.notices()->give("--max-requests is not used without --precision");
  if (!replays) return;
  std::vector<std::string> idle;
  for (const char* flag : {"erlang", "requests", "rates", "widths", "no-truncate"}) {
    if (grid.spec().flags.contains(flag)) idle.push_back(cat("--", flag));
  }
  if (!idle.empty())
    execution.setup.notices()->give(
        cat("--replay takes all its requests from the file, and does not use ", join(idle, ", ")));
  if (grid.seeds() > 1)
    execution.setup.notices()->give(
        "--replay gives every seed the same requests, so an interval covers only a heuristic's own chance");
}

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
    study.review_older_runs(
        [&](const Study::Consume& review) { return play_stored_rounds(samplings, grid, study, review); });
    for (std::vector<Task> tasks;; tasks.clear()) {
      for (SequentialSampling& sampling : samplings) sampling.ask(tasks);
      if (tasks.empty()) break;
      const std::vector<Results> results = study.run_round(tasks);
      for (std::size_t k = 0; k < tasks.size(); ++k) take({tasks[k], results[k]});
    }
    study.finish();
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
  return points;
}

}  // namespace eonsim
