// A plan is a numbered set of runs of any model, and the way to compute them. Whatever makes many runs does so through
// a plan: a grid, the outages of a network, or a program's list of scenarios. dispatch.h spreads them over threads and
// ranks, and a Study stores them.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "eonsim/settings/columns.h"
#include "eonsim/settings/setting.h"
#include "eonsim/setup/setup.h"

namespace eonsim {

// One run of a plan. It is plain data, as ranks send it to each other.
struct Task {
  std::uint64_t run = 0;
  std::uint64_t setting = 0;
  std::uint64_t seed = 0;  // counted from 0
  double load = 0;         // if not zero, in place of the setting's
};

// A run's results, in the order of their columns. One that has no value, or that an older folder lacks, is NaN.
// The entries past the last column are not used.
using Results = std::array<double, 18>;

template <class Result>
Results to_results(const Result& result, std::span<const Column<Result>> columns) {
  static_assert(sizeof(Result) <= sizeof(Results));
  Results results{};
  for (std::size_t k = 0; k < columns.size(); ++k) results[k] = result.*columns[k].value;
  return results;
}

template <class Result>
Result from_results(const Results& results, std::span<const Column<Result>> columns) {
  Result result;
  for (std::size_t k = 0; k < columns.size(); ++k) result.*columns[k].value = results[k];
  return result;
}

struct FinishedRun {
  Task task;
  Results results;
};

// Where a plan sends its results and its progress. Its functions may be called from any thread.
struct Reporter {
  std::function<void(std::span<const FinishedRun>)> done;
  std::function<void(double runs)> worked;  // if given, now and then, with the work since the last call
};

class Plan {
 public:
  struct Range {
    std::uint64_t first;
    std::uint64_t count;
  };
  struct RunIndex {
    std::uint64_t setting;
    std::uint64_t seed;
    std::uint64_t group = 0;
  };

  virtual ~Plan() = default;

  // Each setting is run on each seed. A group is a range of runs that share work, and is what a thread, a rank or a
  // shard takes at a time. Stored results rely on this numbering (docs/internals/result-folders.md).
  std::uint64_t runs() const { return settings() * seeds(); }
  virtual std::uint64_t settings() const = 0;
  virtual std::uint64_t seeds() const = 0;
  virtual std::uint64_t groups() const = 0;
  virtual Range group(std::uint64_t number) const = 0;
  virtual RunIndex place(std::uint64_t run) const = 0;
  Task task(std::uint64_t run) const {
    const RunIndex index = place(run);
    return {.run = run, .setting = index.setting, .seed = index.seed};
  }
  std::vector<Task> tasks_of_group(std::uint64_t number) const;

  // The tasks are of one group. A RunFailure from it has the position of its task.
  virtual void compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const = 0;
  // The words that go before the error of a run that has failed.
  virtual std::string failure_prefix(const Task& task) const = 0;
};

// A plan that flags describe in full, so that a Study can store it and ranks can agree on it.
class StorablePlan : public Plan {
 public:
  // Every setting in its usual spelling, to tell one plan from another.
  virtual Flags description() const = 0;
  virtual std::vector<std::string> input_files() const = 0;
  virtual std::vector<FlagHelp> flags() const = 0;
  // The value of each of flags() in one run.
  virtual std::vector<std::string> texts(const Task& task) const = 0;
  virtual std::vector<std::string> result_names() const = 0;

  // A folder has no column for a newer flag that was not given, or for the results of a feature that was off. These
  // say what such a column would hold. The first fixed_results() results are always stored.
  virtual std::vector<std::string> implied_texts() const { return std::vector<std::string>(flags().size()); }
  virtual Results implied_results(const Task& /*task*/) const { return {}; }
  virtual std::size_t fixed_results() const { return result_names().size(); }

  // Finds bad input before any work is done.
  virtual void check(const Setup& setup) const = 0;
  // Whether its runs must be made here and now, one at a time.
  virtual bool is_profiled() const { return false; }
  // Whether the default warm-up is that of releases 1.0 and 1.1, as in a folder that they stored.
  virtual bool has_old_warm_up() const { return false; }
  // Whether a correction since those releases changes what this run means (corrections.h).
  virtual bool is_redefined(const Setup& /*setup*/, const Task& /*task*/) const { return false; }

  // It names the seed, and the flags that set the run apart from the plan's first.
  std::string failure_prefix(const Task& task) const final;
};

}  // namespace eonsim
