// The command 'tune', which finds each policy's best α and thresholds on a grid. The best of many settings is partly
// luck, so the winners are run again on fresh seeds.
#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "experiments/experiments.h"

namespace eonsim {
namespace {

Flags tuning_grid() {
  return {{"policy", "all"},
          {"paths", "5"},
          {"alpha", "50:500:50"},
          {"beta-r", "0.05:0.5:0.05"},
          {"beta-t", "0.05:0.5:0.05"}};
}

// The DC-pair rules, in the order of the heat map's panels.
enum PairRulePanel : std::uint8_t { kRejectionPanel, kTrafficPanel, kHybridPanel };
constexpr std::array kPanelNames = {"rb", "tb", "h"};

// A rule is known by the thresholds that it has.
PairRulePanel panel_of(const Scenario& scenario) {
  if (!scenario.beta_t) return kRejectionPanel;
  return scenario.beta_r ? kHybridPanel : kTrafficPanel;
}

struct Winner {
  Scenario scenario;
  double bbp;
  double unserved;
};

// What is kept of a grid that may be far too large to hold.
struct TuningResults {
  std::vector<Winner> winners;
  std::map<std::tuple<PairRulePanel, int, double>, Sample> heat;  // by pair rule, α and threshold

  void add(const FlowSummary& summary) {
    const Scenario& scenario = summary.scenario;
    const Winner entry = {.scenario = scenario,
                          .bbp = summary.estimate(&Metrics::bbp).mean,
                          .unserved = summary.estimate(&Metrics::unserved).mean};
    const auto known =
        std::ranges::find(winners, scenario.policy, [](const Winner& winner) { return winner.scenario.policy; });
    if (known == winners.end()) {
      winners.push_back(entry);
    } else if (entry.bbp < known->bbp) {
      *known = entry;
    }
    if (!scenario.beta_r && !scenario.beta_t) return;
    const double threshold = scenario.beta_r ? *scenario.beta_r : *scenario.beta_t;
    heat[{panel_of(scenario), *scenario.alpha, threshold}].add(entry.bbp);
  }
};

FlowGrid grid_of(const Experiment& experiment, Flags defaults) {
  if (experiment.quick) {
    defaults["alpha"] = "100:500:200";
    defaults["beta-r"] = "0.1:0.5:0.2";
    defaults["beta-t"] = "0.1:0.5:0.2";
  }
  // Only the flags in `defaults` may be lists, and a tuning is for one number of paths.
  defaults.erase("paths");
  GridSpec spec = experiment.spec(defaults);
  spec.flags.emplace("paths", "5");
  return FlowGrid(spec);
}

// A grid of "none" and of each policy with its winning values.
GridSpec winners_spec(const FlowGrid& grid, const TuningResults& results) {
  GridSpec spec = with_baseline(grid.spec());
  for (const char* name : {"alpha", "beta-r", "beta-t"}) spec.flags.erase(name);
  for (const Winner& winner : results.winners)
    spec.tuned[winner.scenario.policy] = {
        .alpha = winner.scenario.alpha, .beta_r = winner.scenario.beta_r, .beta_t = winner.scenario.beta_t};
  return spec;
}

// The first summary is that of "none".
Claim tuning_claim(const std::vector<FlowSummary>& all) {
  const auto winners = static_cast<double>(std::max<std::size_t>(1, all.size() - 1));
  Estimator estimator;
  estimator.statistic = [winners](const Values& means) {
    return kPercent * (means[0] - std::accumulate(means.begin() + 1, means.end(), 0.0) / winners);
  };
  Values gains(all[0].runs());
  for (const FlowSummary& summary : all) {
    estimator.treatments.push_back(summary[&Metrics::bbp]);
    for (std::size_t k = 0; k < gains.size(); ++k)
      gains[k] += (all[0][&Metrics::bbp][k] - summary[&Metrics::bbp][k]) / winners;
  }
  return above_claim("tuning", "Tuned relocation lowers blocking", "points", 0, scaled(estimate_of(gains), kPercent),
                     estimator);
}

Figure heat_figure(const TuningResults& results) {
  Table data = {"tuning", {{"rule"}, {"alpha"}, {"beta"}, {"bbp"}, {"half_alpha"}, {"half_beta"}}};
  std::set<double> alphas;
  std::set<double> betas;
  for (const auto& [key, sample] : results.heat) {
    alphas.insert(std::get<1>(key));
    betas.insert(std::get<2>(key));
  }
  // A cell of the map reaches halfway to the next. A single value gets the cell of the usual grid.
  constexpr double kUsualHalfAlpha = 25;
  constexpr double kUsualHalfBeta = 0.025;
  const auto half_step = [](const std::set<double>& values, double alone) {
    return values.size() < 2 ? alone : (*std::next(values.begin()) - *values.begin()) / 2;
  };
  for (const auto& [key, sample] : results.heat) {
    const auto [rule, alpha, beta] = key;
    data.rows.push_back({kPanelNames[rule], alpha, beta, sample.estimate().mean, half_step(alphas, kUsualHalfAlpha),
                         half_step(betas, kUsualHalfBeta)});
  }
  return {.name = "tuning",
          .caption =
              "Mean bbp over the tuning grid for each DC-pair rule, averaged over its client rules, and for h over β_t "
              "too. Note how narrow the colour scale is.",
          .data = data,
          .script = R"(stats data using (100 * column('bbp')) nooutput
set cbrange [STATS_min - 0.01:STATS_max + 0.01]
set palette defined (0 '#fde725', 1 '#5ec962', 2 '#21918c', 3 '#3b528b', 4 '#440154')
set autoscale fix
set style fill solid noborder
unset key
unset grid
unset colorbox
set xlabel 'α (iterations)'
set xtics font ',10'
set multiplot layout 1,3 margins 0.08, 0.87, 0.22, 0.9 spacing 0.09
do for [k = 1:3] {
  rule = word('rb tb h', k)
  set title rule offset 0, -0.6
  set ylabel word('β_r β_t β_r', k) offset 1.5
  if (k == 3) { set colorbox user origin 0.885, 0.22 size 0.02, 0.68; set cblabel 'bbp (%)' }
  plot data using 'alpha':'beta':'half_alpha':'half_beta':(0xeeeeee) with boxxyerror lc rgb variable, \
    data using 'alpha':(strcol('rule') eq rule ? column('beta') : NaN):'half_alpha':'half_beta':(100 * column('bbp')) with boxxyerror lc palette
})",
          .height = 320};
}

bool is_as_in_paper(const Winner& winner) {
  const Scenario& scenario = winner.scenario;
  const Tuning& paper = find_policy(scenario.policy).tuning;
  return scenario.alpha == paper.alpha && scenario.beta_r == paper.beta_r && scenario.beta_t == paper.beta_t;
}

// `fresh` has "none" and the winners on fresh seeds, or is empty.
Table winners_table(const TuningResults& results, const std::vector<FlowSummary>& fresh) {
  Table table = {"tune",
                 {plain("policy"),
                  {"alpha", "α"},
                  {"beta_r", "β_r"},
                  {"beta_t", "β_t"},
                  percent("bbp", "bbp %"),
                  percent("fresh_gain", "fresh gain"),
                  percent("fresh_gain_ci", "±"),
                  percent("unserved", "unserved %"),
                  {"paper_alpha", "paper's α"},
                  {"paper_beta_r", "β_r"},
                  {"paper_beta_t", "β_t"}}};
  for (const auto& [scenario, bbp, unserved] : results.winners) {
    const Tuning& paper = find_policy(scenario.policy).tuning;
    Estimate gain = {.mean = NAN, .ci = std::nullopt};
    for (const FlowSummary& summary : fresh) {
      if (summary.scenario.policy == scenario.policy) gain = paired_gain(fresh[0], summary);
    }
    table.rows.push_back({scenario.policy, scenario.alpha, scenario.beta_r, scenario.beta_t, bbp, gain.mean, gain.ci,
                          unserved, paper.alpha, paper.beta_r, paper.beta_t});
  }
  return table;
}

Section conclude(const Experiment& experiment, const FlowGrid& grid, const TuningResults& results, int fresh_seeds) {
  const GridSpec winners = winners_spec(grid, results);
  std::vector<FlowSummary> fresh;
  if (fresh_seeds > 0)
    fresh =
        summaries_on(seeds_after(grid, fresh_seeds), winners, experiment.execution.part(cat("fresh-", fresh_seeds)));
  const Table table = winners_table(results, fresh);
  const auto as_in_paper = std::ranges::count_if(results.winners, is_as_in_paper);
  Section section = section_of("Tuning", grid);
  section.tables = {table};
  if (!results.heat.empty()) section.figures = {heat_figure(results)};
  section.notes = {cat("Of ", grid.settings(), " settings, these have each policy's lowest mean bbp. ", as_in_paper,
                       " of the ", table.rows.size(), " are the paper's.")};
  if (fresh.empty()) return section;
  section.claims = {tuning_claim(fresh)};
  if (experiment.trial) try_claims(section.claims, {tuning_claim(experiment.trial_summaries(winners))});
  section.notes.push_back(
      cat("The best of many settings is partly luck. Fresh gain is none's bbp minus the winner's, in points, on ",
          fresh_seeds, " seeds that played no part in the choice. Over all winners it is ",
          plus_minus(section.claims[0].ours, 1), " points."));
  return section;
}

int fresh_seeds_of(const Experiment& experiment) {
  constexpr int kFreshSeeds = 30;
  constexpr int kQuickFreshSeeds = 3;
  return experiment.session.arguments().number("fresh-seeds", experiment.quick ? kQuickFreshSeeds : kFreshSeeds, 0,
                                               kMostFreshSeeds);
}

void run_tune(Session& session) {
  const Experiment alone = {.session = session, .execution = session.execution()};
  const FlowGrid grid = grid_of(alone, tuning_grid());
  const int fresh_seeds = fresh_seeds_of(alone);
  const bool sharded = alone.execution.shard.count > 1;
  if (session.dry_run(grid)) return;
  if (sharded && alone.execution.folder.empty())
    refuse_flag("shard", "a shard of a tuning needs --out, for 'eonsim merge'");
  const ExecutionContext execution = session.cluster_execution();
  TuningResults results;
  sweep_settings(grid, execution, [&](const FlowSummary& summary) { results.add(summary); });
  if (!Session::leave_cluster(execution)) return;
  if (sharded) {
    session.tell_shard_is_done();
    return;
  }
  present(session, conclude(alone, grid, results, fresh_seeds));
}

}  // namespace

Section tune_section(const Experiment& experiment) {
  const FlowGrid grid = grid_of(experiment, tuning_grid());
  const int fresh_seeds = fresh_seeds_of(experiment);
  TuningResults results;
  sweep_settings(grid, experiment.execution, [&](const FlowSummary& summary) { results.add(summary); });
  return conclude(experiment, grid, results, fresh_seeds);
}

Command tune_command() {
  return {.name = "tune",
          .summary = "Find each policy's best alpha and thresholds, and test the winners on fresh seeds",
          .example = "tune --format csv > tuned.csv",
          .flags = {replications_flag(),
                    with_default_value({"fresh-seeds", "COUNT", "further seeds to run each winner on; 0 skips that",
                                        "30", FlagKind::kNumber}),
                    dry_run_flag(), out_flag(), reuse_flag(), shard_flag()},
          .settings = scenario_flags(tuning_grid()),
          .run = run_tune,
          .logs_progress = true};
}

}  // namespace eonsim
