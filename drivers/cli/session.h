// A session is one invocation of a command. It turns the flags that commands have in common into grids, execution
// contexts and the preambles of their output.
#pragma once

#include "cli/arguments.h"
#include "cli/printer.h"
#include "cli/progress.h"
#include "eonsim/study/profiles.h"
#include "eonsim/study/sweep.h"

namespace eonsim {

class Session {
 public:
  explicit Session(const Arguments& arguments);
  void run();

  const Arguments& arguments() const { return arguments_; }
  const Setup& setup() const { return setup_; }
  Progress& progress() { return progress_; }

  // The scenario flags that were given, over `defaults`.
  Flags flags(Flags defaults = {}) const;
  // A grid of those flags. Only the flags in `defaults` may be lists, and --seed.
  GridSpec spec(const Flags& defaults = {}, int replications = kUsualReplications) const;
  // The same, where any flag may be a list.
  GridSpec open_spec(const Flags& defaults = {}, int replications = kUsualReplications) const;
  // Under --profile, the grid is profiled. The command must then give the table of that to its Printer.
  GridSpec with_profiles(GridSpec spec);
  // The one scenario of a command that makes no run.
  Scenario scenario() const;
  // That scenario's value for each scenario flag of the command.
  Flags settings() const;

  // Runs go to the folder of --out, are limited to --shard, and report to the progress line.
  ExecutionContext execution();
  // The same, but the work is shared with the other ranks if mpirun started this process.
  ExecutionContext cluster_execution();
  // Ends the work with the other ranks, if any. Returns whether this process is the one that prints the results.
  static bool leave_cluster(const ExecutionContext& execution);

  // Adds the command's own flags to the settings.
  Preamble preamble(Flags settings, std::string title = {}) const;
  // Under --dry-run, prints the number of runs and groups, and returns true.
  bool dry_run(const StorablePlan& plan, bool may_add_runs = false);
  // A shard has only some of the runs, so this takes the place of its results.
  void tell_shard_is_done() const;

 private:
  void explain_interruptions() const;
  void join_launched_tasks();
  Flags flags_that_may_be_idle() const;

  const Arguments& arguments_;
  Format format_;
  Setup setup_;
  Progress progress_;
  Cluster* cluster_ = nullptr;
  bool has_runs_ = false;  // whether any study has reported some
  std::optional<Profiles> profiles_;
};

// A grid in a sentence or two. Flags at their defaults are left out, but for the main ones.
std::string describe(const FlowGrid& grid);

}  // namespace eonsim
