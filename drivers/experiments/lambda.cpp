// The command 'lambda', which measures blocking and run time against λ, the number of candidate paths. Each run is made
// alone, since work that a grid shares between runs would falsify their times.
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/flows/flow_run.h"
#include "experiments/experiments.h"

namespace eonsim {
namespace {

// What the paper reports for 30 paths against 5.
constexpr double kPaperGainPoints = 6.27;
constexpr double kPaperGainTbps = 3.45;
constexpr double kPaperTimeRatio = 5.6;
// The least ratio that counts as the paper's "several times".
constexpr double kSeveralTimes = 2;

Flags lambda_grid() {
  return {{"paths", "5:30:5"}, {"policy", "rb/rand,rb/minr,rb/maxr,rb/mint,rb/maxt,rb/mind,rb/maxd"}};
}

Estimate time_ratio(const FlowSummary& slow, const FlowSummary& fast) {
  Values ratios = slow[&Metrics::seconds];
  for (std::size_t k = 0; k < ratios.size(); ++k) ratios[k] /= fast[&Metrics::seconds][k];
  return estimate_of(ratios);
}

const FlowSummary* summary_at(const std::vector<FlowSummary>& all, std::string_view policy, int paths) {
  const auto found = std::ranges::find_if(
      all, [&](const FlowSummary& one) { return one.scenario.policy == policy && one.scenario.paths == paths; });
  return found != all.end() ? &*found : nullptr;
}

std::vector<Claim> path_claims(const FlowSummary& few, const FlowSummary& many) {
  constexpr double kTbpsPerGbps = 1e-3;
  constexpr auto kCarried = &Metrics::carried_gbps;
  return {value_claim("lambda-gain", "30 paths block less than 5 (calibrated)", "points", kPaperGainPoints,
                      scaled(paired_gain(few, many), kPercent),
                      difference(few[&Metrics::bbp], many[&Metrics::bbp], kPercent)),
          value_claim("lambda-carried", "30 paths carry more than 5", "Tb/s", kPaperGainTbps,
                      scaled(paired_gain(many, few, kCarried), kTbpsPerGbps),
                      difference(many[kCarried], few[kCarried], kTbpsPerGbps))};
}

void add_lambda_claims(Section& section, const Experiment& experiment, const std::vector<FlowSummary>& all) {
  const FlowSummary* few = summary_at(all, "rb/rand", 5);
  const FlowSummary* many = summary_at(all, "rb/rand", 30);
  if (few == nullptr || many == nullptr) return;
  section.claims = path_claims(*few, *many);
  if (experiment.trial) {
    GridSpec spec = experiment.spec(lambda_grid());
    spec.flags["paths"] = "5,30";
    spec.flags["policy"] = "rb/rand";
    const std::vector<FlowSummary> fresh = experiment.trial_summaries(spec);
    try_claims(section.claims, path_claims(fresh[0], fresh[1]));
  }
  section.claims.push_back(value_claim("lambda-time", "30 paths take longer than 5", "times", kPaperTimeRatio,
                                       time_ratio(*many, *few), {}, /*no_effect=*/1));
  for (const char* policy : {"rb/mint", "rb/maxt"}) {
    if (const FlowSummary* forecasting = summary_at(all, policy, 30)) {
      section.claims.push_back(above_claim(cat("time-", policy), cat(policy, " takes several times as long as rb/rand"),
                                           "times", kSeveralTimes, time_ratio(*forecasting, *many), {}));
    }
  }
  section.notes.push_back(cat("From λ = 5 to 30, rb/rand's bbp falls by ", plus_minus(paired_gain(*few, *many)),
                              " points, and the share of traffic left unserved by ",
                              plus_minus(paired_gain(*few, *many, &Metrics::unserved)),
                              " points; a negative fall is a rise."));
}

Figure lambda_figure(const Table& table, const std::string& policies) {
  return {.name = "lambda",
          .caption = "Blocking, unserved traffic and the time of one run against the number of candidate paths.",
          .data = table,
          .script = "policies = " + gnuplot_text(join(split(policies, ','), " ")) + R"(
only(k, y) = strcol('policy') eq word(policies, k) ? y : NaN
set datafile missing NaN
set offsets graph 0.05, graph 0.05, graph 0.05, graph 0.05
set xlabel 'λ (paths)'
set xtics 5
set autoscale xfix
set multiplot layout 1,3 margins 0.09, 0.985, 0.17, 0.83 spacing 0.11
set key at screen 0.55, 0.99 center top vertical maxrows 2 font ',12'
set ylabel 'bbp (%)' offset 1
plot for [k = 1:words(policies)] data using 'paths':(only(k, 100 * column('bbp'))) smooth unique with linespoints ls k lw 1.2 title word(policies, k)
unset key
set ylabel 'unserved (%)' offset 1
plot for [k = 1:words(policies)] data using 'paths':(only(k, 100 * column('unserved'))) smooth unique with linespoints ls k lw 1.2
set ylabel 'time of a run (ms)' offset 1
set yrange [0:*]
set offsets graph 0.05, graph 0.05, graph 0.05, 0
plot for [k = 1:words(policies)] data using 'paths':(only(k, 1000 * column('seconds'))) smooth unique with linespoints ls k lw 1.2)",
          .height = 340};
}

}  // namespace

Section lambda_section(const Experiment& experiment) {
  GridSpec spec = experiment.spec(lambda_grid());
  // A run's time means something only if it shares no work, and has one thread.
  spec.play_each = [](FlowRun& run) { with_threads(1, [&] { run.advance(); }); };
  const FlowGrid grid(spec);
  const std::vector<FlowSummary> all = summaries_of(grid, experiment.execution);
  Table table = {"lambda",
                 {{"paths", "λ"},
                  plain("policy"),
                  percent("bbp", "bbp %"),
                  percent("bbp_ci", "±"),
                  percent("unserved", "unserved %"),
                  percent("unserved_ci", "±"),
                  with_decimals("seconds", "time (ms)", 1).scaled_by(1000),
                  with_decimals("seconds_ci", "±", 1).scaled_by(1000)}};
  for (const FlowSummary& summary : all) {
    Cells& row = table.rows.emplace_back(Cells{summary.scenario.paths, summary.scenario.policy});
    for (const auto metric : {&Metrics::bbp, &Metrics::unserved, &Metrics::seconds})
      row.insert(row.end(), {summary.estimate(metric).mean, summary.estimate(metric).ci});
  }
  Section section = section_of("Blocking and time against λ", grid);
  add_lambda_claims(section, experiment, all);
  section.notes.emplace_back(
      "Times are of whole runs, each made alone on one thread, with its own traffic and forecasts. The paths are built "
      "once beforehand.");
  section.tables = {table};
  section.figures = {lambda_figure(table, section.settings["policy"])};
  return section;
}

Command lambda_command() {
  return {.name = "lambda",
          .summary = "Measure blocking and run time against the number of candidate paths",
          .example = "lambda --replications 30 --out lambda",
          .flags = {replications_flag(), out_flag()},
          .settings = scenario_flags(lambda_grid()),
          .run = run_experiment<lambda_section>,
          .logs_progress = true};
}

}  // namespace eonsim
