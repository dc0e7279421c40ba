// What the experiments share. Each is a function that makes its runs and returns a Section, so that it can run alone as
// a command, or as a part of the report of 'reproduce'.
#pragma once

#include "cli/result_columns.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "report/section.h"

namespace eonsim {

inline constexpr int kMostFreshSeeds = 1'000'000;

// A run of consecutive seeds.
struct Seeds {
  std::uint64_t first;
  int count;
};

// The seeds that follow the grid's highest one, and so played no part in its results.
inline Seeds seeds_after(const FlowGrid& grid, int count) {
  std::uint64_t last = 0;
  for (std::uint64_t seed = 0; seed < grid.seeds(); ++seed) last = std::max(last, grid.scenario({0, seed}).seed);
  return {.first = last + 1, .count = count};
}

inline std::vector<FlowSummary> summaries_on(Seeds seeds, GridSpec spec, const ExecutionContext& execution) {
  spec.flags["seed"] = std::to_string(seeds.first);
  spec.replications = seeds.count;
  return summaries_of(FlowGrid(spec), execution);
}

// How an experiment is to be run.
struct Experiment {
  Session& session;
  ExecutionContext execution;
  int replications = kUsualReplications;
  bool quick = false;
  std::optional<Seeds> trial = {};  // in the report, the fresh seeds on which the claims are tried

  // The grid of the user's flags over these, which alone may be lists.
  GridSpec spec(const Flags& defaults) const { return session.spec(defaults, replications); }
  // Runs the grid on the trial's seeds, or on a part of them. These runs have a folder of their own, so that reports of
  // version 1.0 still resume.
  std::vector<FlowSummary> trial_summaries(const GridSpec& spec, int divisor = 1) const {
    const Seeds seeds = {.first = trial->first, .count = std::max(kPaperSeeds, trial->count / divisor)};
    return summaries_on(seeds, spec, execution.part(cat("seeds-", seeds.first, '-', seeds.first + seeds.count - 1)));
  }
};

Section model_section(const Experiment& experiment);
Section compare_section(const Experiment& experiment);
Section lambda_section(const Experiment& experiment);
Section case_study_section(const Experiment& experiment);
Section sensitivity_section(const Experiment& experiment);
Section beyond_section(const Experiment& experiment);
Section capacity_section(const Experiment& experiment);
Section link_outages_section(const Experiment& experiment);
Section dc_outages_section(const Experiment& experiment);
Section tune_section(const Experiment& experiment);

template <Section (*kSection)(const Experiment&)>
void run_experiment(Session& session) {
  present(session, kSection({.session = session, .execution = session.execution()}));
}

inline Section section_of(std::string title, const FlowGrid& grid) {
  return {.title = std::move(title), .scenario = describe(grid), .settings = grid.description()};
}

// Puts "none" first among the grid's policies, as the baseline of every gain.
inline GridSpec with_baseline(GridSpec spec) {
  spec.flags["policy"] = "none," + spec.flags["policy"];
  return spec;
}

// A scenario in which algorithms are set against each other. The user's own flags come before its flags.
struct NamedScenario {
  std::string name;
  Flags flags = {};
};

inline NamedScenario usual_scenario() { return {.name = "usual"}; }

inline NamedScenario cloud_heavy_scenario(const Experiment& experiment) {
  Flags flags = {{"paths", "5"}};
  if (!experiment.session.arguments().has("traffic")) flags["service-weight"] = "30";
  return {.name = "cloud-heavy", .flags = flags};
}

inline GridSpec spec_without_algorithms(const Experiment& experiment, const NamedScenario& scenario) {
  GridSpec spec = experiment.spec({});
  for (const char* own : {"allocator", "max-moves", "policy", "alpha", "beta-r", "beta-t"}) spec.flags.erase(own);
  spec.flags.insert(scenario.flags.begin(), scenario.flags.end());
  return spec;
}

// These runs have a folder of their own, so that the folders of earlier releases still resume.
inline FlowSummary preemptive_summary(const Experiment& experiment, const NamedScenario& scenario) {
  GridSpec spec = spec_without_algorithms(experiment, scenario);
  spec.flags["allocator"] = "preemptive";
  return summaries_of(FlowGrid(spec), experiment.execution.part(scenario.name + "-preemptive"))[0];
}

// Reads the CSV that 'tune' prints, for the flag --tuned of 'compare'.
TuningTable read_tuning(const std::string& path);

}  // namespace eonsim
