// The report's answer to the paper's question, as far as it can be proved. The least possible loss lies between the
// bound and the loss of our best allocator.
#include <string>
#include <vector>

#include "experiments/experiments.h"

namespace eonsim {
namespace {

Heading fine_percent(const char* name, const char* label) { return with_decimals(name, label, 3).scaled_by(kPercent); }

Table capacity_table() {
  return {"capacity",
          {plain("scenario"), fine_percent("unserved_tdrsa", "tdrsa %"),
           fine_percent("unserved_preemptive", "preemptive %"), with_decimals("preemptions", "displaced", 2),
           fine_percent("unserved_bound", "bound %").rounded(Rounding::kDown),
           fine_percent("unserved_bound_relocating", "with any relocation %").rounded(Rounding::kDown),
           fine_percent("most_relocation_gain", "most to gain (points)").rounded(Rounding::kUp),
           fine_percent("most_relocation_gain_ci", "±")}};
}

void add_scenario(const Experiment& experiment, const NamedScenario& scenario, Section& section) {
  GridSpec spec = spec_without_algorithms(experiment, scenario);
  const FlowSummary best = preemptive_summary(experiment, scenario);
  // All policies have the same bound, and this one needs no forecasts.
  spec.flags["policy"] = "none,rb/rand";
  spec.flags["bound"] = "true";
  const std::vector<FlowSummary> bounded = summaries_of(FlowGrid(spec), experiment.execution.part(scenario.name));
  const FlowSummary& staying = bounded[0];
  const FlowSummary& moving = bounded[1];

  const double of_tdrsa = staying.estimate(&Metrics::unserved).mean;
  const double of_best = best.estimate(&Metrics::unserved).mean;
  const double least = staying.estimate(&Metrics::unserved_bound).mean;
  const Estimate gain = paired_gain(best[&Metrics::unserved], moving[&Metrics::unserved_bound]);
  section.tables[0].rows.push_back({scenario.name, of_tdrsa, of_best, best.estimate(&Metrics::preemptions).mean, least,
                                    moving.estimate(&Metrics::unserved_bound).mean, gain.mean, gain.ci});
  const auto points = [](double share, Rounding way) { return fine_percent("", "").rounded(way).show(share); };
  section.notes.push_back(
      cat("In the ", scenario.name, " scenario, ",
          best.runs() == 1 ? "on one seed" : cat("as a mean over ", best.runs(), " seeds"), ", TDRSA leaves ",
          points(of_tdrsa, Rounding::kNearest), "% of the traffic unserved. A lack of capacity explains at least ",
          points(least, Rounding::kDown), " and at most ", points(std::min(of_best, of_tdrsa), Rounding::kUp),
          " of those points. On that traffic, no relocation under any allocator can gain more than ",
          points(gain.mean, Rounding::kUp), " points over preemptive without relocation."));
}

}  // namespace

Section capacity_section(const Experiment& experiment) {
  const FlowGrid usual(experiment.spec({}));
  Section section = section_of("How much of the loss is a lack of capacity", usual);
  if (has_failures(usual.scenario({.setting = 0, .seed = 0}))) {
    section.notes = {"This is left out, since the bound does not hold with --failures or --failure-rate."};
    return section;
  }
  section.tables = {capacity_table()};
  add_scenario(experiment, usual_scenario(), section);
  add_scenario(experiment, cloud_heavy_scenario(experiment), section);
  section.notes.emplace_back(
      "The bound is proved: no allocator leaves less unserved on the same candidates and traffic. It says nothing of "
      "bbp, the paper's own measure, or of what relocation gains under TDRSA.");
  section.notes.emplace_back(
      "preemptive interrupts carried traffic, which TDRSA never does. The table has the light-paths that it displaces "
      "in an iteration.");
  return section;
}

}  // namespace eonsim
