#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "eonsim/settings/setting.h"
#include "eonsim/setup/setup.h"

namespace eonsim {

// One run of a plan. It is plain data, as ranks send it to each other.
struct Task {
  std::uint64_t run = 0;
  std::uint64_t setting = 0;
  std::uint64_t seed = 0;  // from 0
  double load = 0;         // if not zero, in place of the setting's
};

// A run's results, in the order of their columns. One that has no value, or that an older folder lacks, is NaN.
using Results = std::array<double, 16>;

struct FinishedRun {
  Task task;
  Results results;
};

// Both are called from any thread.
struct Reporter {
  std::function<void(std::span<const FinishedRun>)> done;
  std::function<void(double runs)> worked;  // now and then, with the work since the last call
};

// All that a study must know of a model: its numbered runs, their columns, and how to compute them.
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

  // Stored results rely on this numbering (docs/internals/result-folders.md). A group is the unit of work for threads,
  // ranks and shards.
  std::uint64_t runs() const { return settings() * seeds(); }
  virtual std::uint64_t settings() const = 0;
  virtual std::uint64_t seeds() const = 0;
  virtual std::uint64_t groups() const = 0;
  virtual Range group(std::uint64_t number) const = 0;
  virtual RunIndex place(std::uint64_t run) const = 0;
  Task task(std::uint64_t run) const {
    const RunIndex at = place(run);
    return {run, at.setting, at.seed};
  }

  // Every setting in its usual spelling, to tell one plan from another.
  virtual Flags description() const = 0;
  virtual std::vector<std::string> input_files() const = 0;
  // All settings of the model, and their text in one run.
  virtual std::vector<FlagHelp> flags() const = 0;
  virtual std::vector<std::string> texts(const Task& task) const = 0;
  virtual std::vector<std::string> result_names() const = 0;

  // Finds bad input before any work is done.
  virtual void check(const Setup& setup) const = 0;
  // For folders of earlier releases, as corrections.h explains.
  virtual bool has_old_warm_up() const = 0;
  virtual bool is_redefined(const Setup& setup, const Task& task) const = 0;
  // The tasks are of one group.
  virtual void compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const = 0;
};

}  // namespace eonsim
