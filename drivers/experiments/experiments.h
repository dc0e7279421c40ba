// Each experiment runs alone as a command, and as a section of the report.
#pragma once

#include "cli/result_columns.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "report/section.h"

namespace eonsim {

struct Seeds {
  std::uint64_t first;
  int count;
};

// So many, of which the grid has none.
inline Seeds seeds_after(const FlowGrid& grid, int count) {
  std::uint64_t last = 0;
  for (std::uint64_t seed = 0; seed < grid.seeds(); ++seed) last = std::max(last, grid.scenario({0, seed}).seed);
  return {last + 1, count};
}

inline std::vector<FlowSummary> summaries_on(Seeds seeds, GridSpec spec, const ExecutionContext& execution) {
  spec.flags["seed"] = std::to_string(seeds.first);
  spec.replications = seeds.count;
  return summaries_of(FlowGrid(spec), execution);
}

struct Experiment {
  Session& session;
  ExecutionContext execution;
  int replications = 5;
  bool quick = false;
  std::optional<Seeds> trial = {};  // in the report, the fresh seeds on which the claims are tried

  // The grid of the user's flags over these, which alone may be lists.
  GridSpec spec(const Flags& defaults) const { return session.spec(defaults, replications); }
  // They have a folder of their own, so that reports of version 1.0 still resume.
  std::vector<FlowSummary> trial_summaries(const GridSpec& spec, int divisor = 1) const {
    const Seeds seeds = {trial->first, std::max(kPaperSeeds, trial->count / divisor)};
    return summaries_on(seeds, spec, execution.part(cat("seeds-", seeds.first, '-', seeds.first + seeds.count - 1)));
  }
};

Section model_section(const Experiment& experiment);
Section compare_section(const Experiment& experiment);
Section lambda_section(const Experiment& experiment);
Section case_study_section(const Experiment& experiment);
Section sensitivity_section(const Experiment& experiment);
Section beyond_section(const Experiment& experiment);
Section link_outages_section(const Experiment& experiment);
Section dc_outages_section(const Experiment& experiment);
Section tune_section(const Experiment& experiment);

template <Section (*kSection)(const Experiment&)>
void run_experiment(Session& session) {
  present(session, kSection({session, session.execution()}));
}

inline Section section_of(std::string title, const FlowGrid& grid) {
  return {std::move(title), describe(grid), grid.description()};
}

// Puts "none" first among the grid's policies, as the baseline of every gain.
inline GridSpec with_baseline(GridSpec spec) {
  spec.flags["policy"] = "none," + spec.flags["policy"];
  return spec;
}

// tune's CSV, as compare's --tuned takes it.
TuningTable read_tuning(const std::string& path);

}  // namespace eonsim
