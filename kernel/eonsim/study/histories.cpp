// The histories form a tree. Each is played to the next iteration at which one of its runs may relocate; if they then
// want different moves, it branches, and the branches are followed in parallel.
#include "eonsim/study/histories.h"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/flows/traffic/packed_traffic.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {
namespace {

constexpr std::size_t kRunsWorthPacking = 16;
constexpr int kLongestStretch = 300;  // iterations between two reports of progress

struct History {
  State state;
  std::vector<std::size_t> runs;
  double seconds = 0;  // per run
};

class HistoryTree {
 public:
  HistoryTree(const Setup& setup, std::span<const Scenario> scenarios,
              const std::function<void(const FinishedScenarios&)>& report, const std::function<void(double)>& worked)
      : world_(make_world(setup, scenarios[0])), report_(report), worked_(worked) {
    if (scenarios.size() >= kRunsWorthPacking)
      world_.traffic = packed(world_.traffic, traffic_spec_of(scenarios[0]).resolution);
    // The scenarios have the same traffic, so their forecasts differ only by the forecaster.
    std::map<std::pair<ForecastKind, const Forecaster*>, std::shared_ptr<const Forecasts>> forecasts;
    for (const Scenario& scenario : scenarios) {
      auto& shared = forecasts[{forecast_kind_of(scenario), scenario.custom_forecaster.get()}];
      if (!shared) shared = get_forecasts(setup, forecast_spec_of(scenario));
      const RelocationSpec relocation = relocation_spec_of(scenario);
      relocators_.emplace_back(relocation, shared);
      if (relocation.policy) rejections_ = Rejections::kByNode;
    }
  }

  std::int64_t grow() {
    History trunk = {.state = with_run_context(0, [&] { return State(world_); }),
                     .runs = std::vector<std::size_t>(relocators_.size())};
    std::iota(trunk.runs.begin(), trunk.runs.end(), 0);
    follow(std::move(trunk));
    return iterations_;
  }

 private:
  using RunsByMoves = std::map<std::vector<Move>, std::vector<std::size_t>>;

  // Depth first, so that results come steadily and few states wait at any time.
  void follow(History history) {
    Stopwatch watch;
    std::unique_ptr<Engine> engine = take_engine();
    RunsByMoves runs_by_moves = with_run_context(history.runs[0], [&] { return play_until_split(history, *engine); });
    put_back(std::move(engine));
    history.seconds += watch.seconds() / static_cast<double>(history.runs.size());
    if (runs_by_moves.empty()) {
      finish(history);
    } else {
      follow_branches(history, runs_by_moves);
    }
  }

  std::unique_ptr<Engine> take_engine() {
    const std::lock_guard lock(engines_mutex_);
    if (idle_engines_.empty()) return std::make_unique<Engine>(world_, *world_.traffic, rejections_);
    std::unique_ptr<Engine> engine = std::move(idle_engines_.back());
    idle_engines_.pop_back();
    return engine;
  }

  void put_back(std::unique_ptr<Engine> engine) {
    const std::lock_guard lock(engines_mutex_);
    idle_engines_.push_back(std::move(engine));
  }

  void follow_branches(const History& history, RunsByMoves& runs_by_moves) {
    std::vector<RunsByMoves::value_type*> branches;
    for (auto& branch : runs_by_moves) branches.push_back(&branch);
    parallel_for(static_cast<int>(branches.size()), [&](int k) {
      if (failed_) return;
      try {
        const std::vector<Move>& moves = branches[k]->first;
        std::vector<std::size_t>& runs = branches[k]->second;
        follow(with_run_context(runs[0], [&] {
          History fork = {.state = history.state, .runs = std::move(runs), .seconds = history.seconds};
          fork.state.relocate(world_, moves);
          return fork;
        }));
      } catch (...) {
        failed_ = true;
        throw;
      }
    });
  }

  // Returns the runs by the moves that they want, or nothing if they agree to the end.
  RunsByMoves play_until_split(History& history, Engine& engine) {
    engine.follow(history.state);
    for (;;) {
      int next_try = world_.iterations() + 1;
      for (const std::size_t run : history.runs)
        next_try = std::min(next_try, relocators_[run].next_try(history.state));
      advance_to(next_try - 1, history, engine);
      if (next_try > world_.iterations()) return {};
      RunsByMoves runs_by_moves = decide_moves(history, next_try);
      if (runs_by_moves.size() > 1) return runs_by_moves;
      history.state.relocate(world_, runs_by_moves.begin()->first);
    }
  }

  void advance_to(int iteration, History& history, Engine& engine) {
    iterations_ += iteration - history.state.t;
    while (history.state.t < iteration) {
      const int stretch = std::min(iteration - history.state.t, kLongestStretch);
      engine.advance(history.state.t + stretch);
      if (worked_) worked_(static_cast<double>(stretch * history.runs.size()) / world_.iterations());
    }
  }

  // A run whose policy has no try at this iteration wants no moves.
  RunsByMoves decide_moves(History& history, int iteration) {
    RunsByMoves runs_by_moves;
    for (const std::size_t run : history.runs) {
      Relocator& relocator = relocators_[run];
      std::vector<Move> moves;
      if (relocator.next_try(history.state) == iteration)
        moves = with_run_context(run, [&] { return relocator.decide(world_, history.state); });
      runs_by_moves[std::move(moves)].push_back(run);
    }
    return runs_by_moves;
  }

  void finish(const History& history) const {
    FinishedScenarios results;
    for (const std::size_t run : history.runs) {
      Metrics metrics = relocators_[run].metrics(history.state);
      metrics.seconds = history.seconds;
      results.emplace_back(run, metrics);
    }
    report_(results);
  }

  FlowWorld world_;
  Rejections rejections_ = Rejections::kInTotal;  // only a policy asks where traffic was rejected
  const std::function<void(const FinishedScenarios&)>& report_;
  const std::function<void(double)>& worked_;
  std::vector<Relocator> relocators_;  // each is touched only by the history that its run is in
  std::mutex engines_mutex_;
  std::vector<std::unique_ptr<Engine>> idle_engines_;
  std::atomic<std::int64_t> iterations_ = 0;
  std::atomic<bool> failed_ = false;
};

}  // namespace

std::int64_t run_together(const Setup& setup, std::span<const Scenario> scenarios,
                          const std::function<void(const FinishedScenarios&)>& report,
                          const std::function<void(double)>& worked) {
  return HistoryTree(setup, scenarios, report, worked).grow();
}

}  // namespace eonsim
