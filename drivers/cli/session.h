#pragma once

#include "cli/arguments.h"
#include "cli/printer.h"
#include "cli/progress.h"
#include "eonsim/study/sweep.h"

namespace eonsim {

// One invocation: turns the flags that commands have in common into grids, venues and printers.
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
  GridSpec spec(const Flags& defaults = {}, int replications = 5) const;
  // The same, where any flag may be a list.
  GridSpec open_spec(const Flags& defaults = {}, int replications = 5) const;
  // For commands that make no run.
  Scenario scenario() const;
  Flags settings() const;

  // With --out, --shard and the progress line.
  ExecutionContext execution();
  // With the other ranks, if mpirun started this process; leave_cluster() parts from them, and is true on rank 0.
  ExecutionContext cluster_execution();
  static bool leave_cluster(const ExecutionContext& execution);

  Preamble preamble(Flags settings, std::string title = {}) const;
  // Prints the number of runs, if --dry-run asks for only that.
  bool dry_run(const StorablePlan& plan);

 private:
  Flags flags_that_may_be_idle() const;

  const Arguments& arguments_;
  Format format_;
  Setup setup_;
  Progress progress_;
  Cluster* cluster_ = nullptr;
};

// A grid in a sentence or two. Flags at their defaults are left out, but for the main ones.
std::string describe(const FlowGrid& grid);

}  // namespace eonsim
