// The command 'case-study', which measures what relocation gains at each load and number of DCs. The grid has the
// policy 'none' first at each of them, as the baseline of those that follow.
#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/setup/networks.h"
#include "experiments/experiments.h"

namespace eonsim {
namespace {

Flags case_grid() { return {{"load", "50:60:1"}, {"dcs", "3:11:2"}, {"policy", "h/rand"}}; }

Figure case_figure(const Table& table, const std::set<int>& dc_counts) {
  std::string counts;
  for (const int count : dc_counts) counts += cat(count, ' ');
  return {
      .name = "case-study",
      .caption =
          "Blocking without relocation, and what relocation gains in bbp and in traffic carried, with 95% intervals.",
      .data = table,
      .script = "counts = '" + counts + R"('
only(k, y) = column('dcs') == word(counts, k) + 0 ? y : NaN
beside(k) = column('load') + 0.12 * (k - (words(counts) + 1) / 2.0)
half(name) = strcol(name) ne '' ? column(name) : 0
set offsets 0.5, 0.5, graph 0.05, graph 0.05
set autoscale xfix
set errorbars 0
set multiplot layout 3,1 margins 0.11, 0.98, 0.1, 0.94 spacing 0.06
set key at screen 0.55, 0.995 center top horizontal
set ylabel 'bbp without (%)'
plot for [k = 1:words(counts)] data using 'load':(only(k, 100 * column('bbp_none'))) smooth unique with linespoints ls k lw 1.2 title word(counts, k).' DCs'
unset key
set xzeroaxis lc rgb '#000000' dt solid lw 1
set ylabel 'gain in bbp (points)'
plot for [k = 1:words(counts)] data using (beside(k)):(only(k, 100 * column('gain'))):(100 * half('gain_ci')) with yerrorbars ls k lw 1.2
set ylabel 'gain carried (Gb/s)'
set xlabel 'load (Tb/s)'
plot for [k = 1:words(counts)] data using (beside(k)):(only(k, column('gain_gbps'))):(half('gain_gbps_ci')) with yerrorbars ls k lw 1.2)",
      .height = 620};
}

// A setting with relocation, and the same one without.
struct CasePoint {
  const FlowSummary* none;
  const FlowSummary* relocating;
};

std::vector<CasePoint> points_of(const std::vector<FlowSummary>& all) {
  std::vector<CasePoint> points;
  const FlowSummary* none = all.data();
  for (const FlowSummary& summary : all) {
    if (summary.scenario.policy == "none") none = &summary;
    if (none != &summary) points.push_back({.none = none, .relocating = &summary});
  }
  return points;
}

// The gains in points of bbp, with intervals that are widened to hold all at once.
std::vector<Estimate> joint_gains(const std::vector<FlowSummary>& all) {
  const auto points = points_of(all);
  std::vector<Estimate> gains;
  gains.reserve(points.size());
  for (const auto& [none, relocating] : points)
    gains.push_back(scaled(paired_gain(*none, *relocating, &Metrics::bbp, static_cast<int>(points.size())), kPercent));
  return gains;
}

Claim largest_gain_claim(const std::vector<FlowSummary>& all) {
  constexpr double kPaperGainPoints = 3;
  // The treatments come in pairs, without relocation and with it.
  Estimator estimator;
  estimator.statistic = [](const Values& means) {
    double largest = -HUGE_VAL;
    for (std::size_t k = 0; k < means.size(); k += 2) largest = std::max(largest, means[k] - means[k + 1]);
    return kPercent * largest;
  };
  for (const auto& [none, relocating] : points_of(all))
    estimator.treatments.insert(estimator.treatments.end(), {(*none)[&Metrics::bbp], (*relocating)[&Metrics::bbp]});
  return value_claim("case-study", "Largest gain in the case study", "points", kPaperGainPoints,
                     std::ranges::max(joint_gains(all), {}, &Estimate::mean), estimator);
}

std::string case_findings(const std::vector<FlowSummary>& all) {
  const std::vector<Estimate> gains = joint_gains(all);
  const auto helped =
      std::ranges::count_if(gains, [](const Estimate& gain) { return excludes_zero(gain) && gain.mean > 0; });
  return cat("Allowing for ", gains.size(), " comparisons, relocation lowers bbp at ", helped,
             " of the points. The largest gain is ", plus_minus(std::ranges::max(gains, {}, &Estimate::mean), 1),
             " points.");
}

// The usual grid, with no more DCs than the network has nodes, and coarser for a quick run.
Flags fitted_case_grid(const Experiment& experiment) {
  Flags defaults = case_grid();
  const auto nodes =
      get_network(experiment.session.setup(), network_spec_of(FlowGrid(experiment.spec(defaults)).scenario({0, 0})))
          ->nodes.size();
  defaults["dcs"] = nodes < 3 ? "1" : cat("3:", std::min<std::size_t>(nodes, 11), experiment.quick ? ":4" : ":2");
  if (experiment.quick) defaults["load"] = "50:60:5";
  return defaults;
}

Table case_table(const std::vector<FlowSummary>& all) {
  Table table = {"case-study",
                 {{"load", "Tb/s"},
                  {"dcs", "DCs"},
                  plain("policy"),
                  percent("bbp_none", "bbp % without"),
                  percent("bbp", "with"),
                  percent("unserved_none", "unserved % without"),
                  percent("unserved", "with"),
                  percent("gain", "gain (points)"),
                  percent("gain_ci", "±"),
                  with_decimals("gain_gbps", "gain (Gb/s)", 0),
                  with_decimals("gain_gbps_ci", "±", 0),
                  {"relocations"}}};
  for (const auto& [none, relocating] : points_of(all)) {
    const FlowSummary& summary = *relocating;
    const Estimate gain = paired_gain(*none, summary);
    const Estimate carried = paired_gain(summary, *none, &Metrics::carried_gbps);
    table.rows.push_back({summary.scenario.load, summary.scenario.dcs, summary.scenario.policy,
                          none->estimate(&Metrics::bbp).mean, summary.estimate(&Metrics::bbp).mean,
                          none->estimate(&Metrics::unserved).mean, summary.estimate(&Metrics::unserved).mean, gain.mean,
                          gain.ci, carried.mean, carried.ci, summary.estimate(&Metrics::relocations).mean});
  }
  return table;
}

}  // namespace

Section case_study_section(const Experiment& experiment) {
  const FlowGrid grid(with_baseline(experiment.spec(fitted_case_grid(experiment))));
  const std::vector<FlowSummary> all = summaries_of(grid, experiment.execution);
  if (points_of(all).empty()) refuse_flag("policy", "the case study needs a policy to compare with none");

  const Table table = case_table(all);
  std::set<int> dc_counts;
  for (const CasePoint& point : points_of(all)) dc_counts.insert(point.relocating->scenario.dcs);
  Section section = section_of("Case study: load and number of DCs", grid);
  section.notes = {cat("The paper announces this experiment but does not show it. ", case_findings(all),
                       " The gain in Gb/s is traffic really carried, which a point of bbp is not.")};
  section.tables = {table};
  section.figures = {case_figure(table, dc_counts)};
  section.claims = {largest_gain_claim(all)};
  if (experiment.trial) {
    // Half the seeds, as a seed costs more here than in all other trials together.
    const std::vector<FlowSummary> fresh = experiment.trial_summaries(grid.spec(), /*divisor=*/2);
    try_claims(section.claims, {largest_gain_claim(fresh)});
    section.notes.push_back(cat("The same was run on ", fresh[0].runs(), " fresh seeds. ", case_findings(fresh)));
  }
  return section;
}

Command case_study_command() {
  return {.name = "case-study",
          .summary = "Measure what relocation gains at each load and number of DCs",
          .example = "case-study --replications 30 --out case-study",
          .flags = {replications_flag(), out_flag()},
          .settings = scenario_flags(case_grid()),
          .run = run_experiment<case_study_section>,
          .logs_progress = true};
}

}  // namespace eonsim
