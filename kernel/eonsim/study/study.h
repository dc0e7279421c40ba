// A study gets a plan's runs computed, on threads and ranks, and stores and resumes them if it has a folder. It works
// on any model, as it sees only tasks and columns of results.
#pragma once

#include <map>
#include <optional>

#include "eonsim/study/cluster.h"
#include "eonsim/study/plan.h"
#include "eonsim/study/reuse.h"
#include "eonsim/study/shards.h"
#include "eonsim/study/store.h"

namespace eonsim {

// Where and how a plan is run. None of it changes a result.
struct ExecutionContext {
  const Setup& setup;
  std::string command = {};  // for the manifest
  std::string folder = {};   // if not empty, runs are stored there and resumed from there
  ReuseSpec reuse = {};
  Shard shard = {};
  Cluster* cluster = nullptr;
  std::function<void(std::uint64_t done, std::uint64_t total)> progress = {};  // the total is 0 while it is not known
  std::function<void(double runs)> worked = {};
  bool one_at_a_time = false;  // the groups are computed in order, as for a trace

  // The same, for one of several grids: it has a folder of its own, and runs on this process alone.
  ExecutionContext part(const std::string& name) const;
};

// Refuses a way of running that does not suit the plan, and bad input to the plan.
void check_study(const StorablePlan& plan, const ExecutionContext& execution);

// Use either run_all() once, or run_round() any number of times and then finish().
class Study {
 public:
  using Consume = std::function<void(const FinishedRun&)>;

  // With `further` flags, such as a precision to reach, the runs depend on the results, and are asked for in rounds.
  // A rank other than 0 does all its work in here, and then has nothing to run.
  Study(const StorablePlan& plan, const ExecutionContext& execution, const Flags& further = {});
  bool is_leader() const { return execution_.cluster == nullptr || execution_.cluster->rank() == 0; }

  // Runs the whole plan, and hands out its runs in order, one at a time.
  void run_all(const Consume& consume);
  // Numbers these tasks after those of earlier rounds, runs the ones that are not stored, and returns all results.
  std::vector<Results> run_round(std::vector<Task> tasks);
  void finish();

  // A folder of an earlier release may have to be reviewed before the first round. `play_stored` goes through the
  // rounds as far as stored_result() has their runs, hands each to its argument, and returns whether none was missing.
  void review_older_runs(const std::function<bool(const Consume&)>& play_stored);
  std::optional<Results> stored_result(std::uint64_t run) const;

  // Appends the run's line of runs.csv.
  void append_line(std::string& lines, const FinishedRun& done) const;

 private:
  Manifest manifest(const Flags& further);
  // `next` and `take` are called by one thread at a time.
  void compute(const std::function<std::vector<Task>()>& next, const Consume& take, std::uint64_t total);

  const StorablePlan& plan_;
  const ExecutionContext& execution_;
  std::vector<std::size_t> stored_flags_;  // the positions of the plan's flags that have a column
  Manifest manifest_;                      // as a new folder would have it
  std::optional<Store> store_;
  std::optional<ReusableRuns> reusable_;
  std::map<std::uint64_t, Results> stored_results_;  // the stored runs of rounds
  std::uint64_t numbered_ = 0;                       // the tasks of all rounds so far
  std::uint64_t finished_runs_ = 0;
};

}  // namespace eonsim
