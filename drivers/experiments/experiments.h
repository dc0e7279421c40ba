// Each experiment runs alone as a command, and as a section of the report.
#pragma once

#include "cli/result_columns.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "report/section.h"

namespace eonsim {

struct Experiment {
  Session& session;
  Venue venue;
  int replications = 5;
  bool quick = false;

  // The grid of the user's flags over these, which alone may be lists.
  GridSpec spec(const Flags& defaults) const { return session.spec(defaults, replications); }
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
  present(session, kSection({session, session.venue()}));
}

inline Section section_of(std::string title, const Grid& grid) {
  return {std::move(title), describe(grid), grid.description()};
}

// Puts "none" first among the grid's policies, as the baseline of every gain.
inline GridSpec with_baseline(GridSpec spec) {
  spec.flags["policy"] = "none," + spec.flags["policy"];
  return spec;
}

// The baseline's metric minus the other's, paired by seed.
inline Estimate gain_of(const Outcome& baseline, const Outcome& other, double Metrics::*metric = &Metrics::bbp,
                        int comparisons = 1) {
  return estimate_of(minus(baseline[metric], other[metric]), comparisons);
}

// tune's CSV, as compare's --tuned takes it.
TuningTable read_tuning(const std::string& path);

}  // namespace eonsim
