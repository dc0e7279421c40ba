// The command 'compare', which ranks the policies by their blocking, and judges the paper's claims about that ranking.
// Throughout, the first summary is that of the policy 'none'.
#include <algorithm>
#include <array>
#include <optional>
#include <ranges>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "experiments/experiments.h"

namespace eonsim {
namespace {

using Summaries = std::vector<FlowSummary>;

// The paper's policies are each of its DC-pair rules, rb, tb and h in this order, with each of its client rules.
constexpr std::ptrdiff_t kClientRules = 7;
constexpr int kPaperPolicies = 3 * kClientRules;

// What the paper reports, in points of bbp. A spread is that between the best and the worst client rule.
constexpr double kPaperLeadOverRb = 0.13;
constexpr double kPaperLeadOverTb = 0.74;
constexpr std::array<std::pair<const char*, double>, 3> kPaperSpreads = {{{"rb", 2.19}, {"tb", 2.51}, {"h", 2.31}}};

const FlowSummary* find(const Summaries& all, std::string_view policy) {
  const auto found = std::ranges::find(
      all, policy, [](const FlowSummary& summary) -> std::string_view { return summary.scenario.policy; });
  return found != all.end() ? &*found : nullptr;
}

std::string conclusion(const Summaries& all) {
  const int count = static_cast<int>(all.size()) - 1;
  if (all[0].runs() < 2)
    return "One replication gives no interval, so no gain can be told from chance; raise --replications.";
  std::vector<std::string> better;
  std::vector<std::string> worse;
  for (const FlowSummary& summary : all) {
    const Estimate gain = paired_gain(all[0], summary, &Metrics::bbp, std::max(count, 1));
    if (!excludes_zero(gain)) continue;
    if (gain.mean > 0) {
      better.push_back(summary.scenario.policy);
    } else {
      worse.push_back(summary.scenario.policy);
    }
  }
  const std::string allowing =
      cat("at the 95% level, allowing for ", count, count == 1 ? " comparison" : " comparisons");
  if (better.empty() && worse.empty()) return "No policy's gain differs from zero " + allowing + ".";
  std::string text = "Some gains differ from zero " + allowing + ".";
  if (!better.empty()) text += " Better than none: " + join(better, ", ") + ".";
  if (!worse.empty()) text += " Worse than none: " + join(worse, ", ") + ".";
  constexpr std::size_t kEnoughSeeds = 30;
  if (all[0].runs() < kEnoughSeeds) text += " With so few seeds that can be chance; check it with --replications 30.";
  return text;
}

// The claim that a policy is the best, judged by its lead over the rival that speaks most against it. That is a rival
// that is clearly better, if there is one, and otherwise the closest of those that it does not clearly beat.
Claim best_claim(const std::string& policy, const std::string& among, std::span<const FlowSummary* const> rivals,
                 const FlowSummary& own) {
  std::vector<Estimate> leads;
  for (const FlowSummary* rival : rivals) {
    if (rival != &own)
      leads.push_back(scaled(paired_gain(*rival, own, &Metrics::bbp, static_cast<int>(rivals.size())), kPercent));
  }
  Estimate lead = std::ranges::min(leads, {}, [](const Estimate& one) { return one.mean + one.ci.value_or(0); });
  if (!excludes_zero(lead) || lead.mean > 0)
    lead = std::ranges::min(leads, {}, [](const Estimate& one) { return excludes_zero(one) ? HUGE_VAL : one.mean; });
  Estimator estimator;
  estimator.treatments = {own[&Metrics::bbp]};
  estimator.statistic = [](const Values& means) {
    return kPercent * (*std::min_element(means.begin() + 1, means.end()) - means[0]);
  };
  for (const FlowSummary* rival : rivals) {
    if (rival != &own) estimator.treatments.push_back((*rival)[&Metrics::bbp]);
  }
  return above_claim("best-" + policy, policy + " leads " + among, "points", 0, lead, estimator);
}

// In place of an interval, our estimate has the spread that chance alone gives.
Claim spread_claim(const char* rule, double claimed, std::span<const FlowSummary* const> family) {
  Estimator estimator;
  estimator.statistic = [](const Values& means) {
    return kPercent * (std::ranges::max(means) - std::ranges::min(means));
  };
  for (const FlowSummary* policy : family) estimator.treatments.push_back((*policy)[&Metrics::bbp]);
  const Spread spread = spread_of(estimator.treatments);
  const Estimate ours = {.mean = spread.observed,
                         .ci = family[0]->runs() > 1 ? std::optional(spread.by_chance) : std::nullopt};
  return value_claim(cat("spread-", rule), cat("Spread of the client rules under ", rule), "points", claimed,
                     scaled(ours, kPercent), estimator);
}

// There are none unless all the paper's policies were run.
std::vector<Claim> policy_claims(const Summaries& all) {
  std::vector<const FlowSummary*> papers;
  for (const NamedPolicy& policy : paper_policies()) papers.push_back(find(all, policy.name));
  if (std::ranges::count(papers, nullptr) > 0) return {};
  const FlowSummary& best = *find(all, "h/rand");
  const auto lead = [&](const char* id, const char* over, double claimed) {
    const FlowSummary& rival = *find(all, over);
    return value_claim(id, cat("h/rand blocks less than ", over), "points", claimed,
                       scaled(paired_gain(rival, best, &Metrics::bbp, kPaperPolicies), kPercent),
                       difference(rival[&Metrics::bbp], best[&Metrics::bbp], kPercent));
  };
  const auto family = [&](std::size_t rule) { return std::span(papers).subspan(rule * kClientRules, kClientRules); };
  std::vector<Claim> claims = {best_claim("h/rand", "all 21 policies", papers, best),
                               lead("lead-rb", "rb/minr", kPaperLeadOverRb),
                               lead("lead-tb", "tb/maxt", kPaperLeadOverTb),
                               best_claim("rb/minr", "the rb policies", family(0), *find(all, "rb/minr")),
                               best_claim("tb/maxt", "the tb policies", family(1), *find(all, "tb/maxt"))};
  for (std::size_t rule = 0; rule < kPaperSpreads.size(); ++rule) {
    const auto [name, claimed] = kPaperSpreads[rule];
    claims.push_back(spread_claim(name, claimed, family(rule)));
  }
  return claims;
}

Figure gains_figure(const std::string& name, const Table& table, std::size_t seeds) {
  return {.name = name,
          .caption = cat("Each policy's gain in bbp over no relocation, paired over ", seeds,
                         " seeds. Thick bars are 95% intervals; thin ones allow for testing all policies at once."),
          .data = table,
          .script = cat("set yrange [", table.rows.size(), "-0.3:-0.7]\n",
                        R"(set xlabel 'gain in bbp (points); to the right is better'
set yzeroaxis lc rgb '#000000' dt solid lw 1
set errorbars 0
unset key
points(name) = strcol(name) ne '' ? 100 * column(name) : 0
plot data using (points('gain')):0:(points('gain_joint_ci')):ytic(1) with xerrorbars ls 6 lw 1.2 pt -1, \
  data using (points('gain')):0:(points('gain_ci')) with xerrorbars ls 1 lw 3)"),
          .height = 80 + 20 * static_cast<int>(table.rows.size())};
}

Table ranking(const std::string& name, const FlowGrid& grid, const Summaries& all) {
  Summaries ranked = all;
  std::ranges::stable_sort(ranked, {}, [](const FlowSummary& summary) { return summary.estimate(&Metrics::bbp).mean; });

  Table table = {name,
                 {plain("policy"),
                  percent("bbp", "bbp %"),
                  percent("bbp_ci", "±"),
                  percent("unserved", "unserved %"),
                  percent("gain", "gain (points)"),
                  percent("gain_ci", "±"),
                  with_decimals("relocations", "relocations", 1),
                  {"gain_joint_ci"},
                  {"unserved_ci"},
                  {"blocked_pairs"},
                  {"alpha"},
                  {"beta_r"},
                  {"beta_t"},
                  {"forecasts"},
                  {"fallbacks"}}};
  const int comparisons = std::max(1, static_cast<int>(all.size()) - 1);
  for (const FlowSummary& summary : ranked) {
    const Scenario& scenario = summary.scenario;
    const Estimate bbp = summary.estimate(&Metrics::bbp);
    const Estimate unserved = summary.estimate(&Metrics::unserved);
    const Estimate gain = paired_gain(all[0], summary);
    const Estimate joint_gain = paired_gain(all[0], summary, &Metrics::bbp, comparisons);
    const auto mean = [&](double Metrics::* metric) { return summary.estimate(metric).mean; };
    table.rows.push_back({scenario.policy, bbp.mean, bbp.ci, unserved.mean, gain.mean, gain.ci,
                          mean(&Metrics::relocations), joint_gain.ci, unserved.ci, mean(&Metrics::blocked_pairs),
                          scenario.alpha, scenario.beta_r, scenario.beta_t, mean(&Metrics::forecasts),
                          mean(&Metrics::fallbacks)});
  }
  for (const auto& [column, heading] : std::views::zip(grid.columns(), metric_headings(grid))) {
    if (!column.is_after_1_1) continue;
    table.headings.push_back(heading);
    for (const auto& [row, summary] : std::views::zip(table.rows, ranked))
      row.emplace_back(summary.estimate(column.value).mean);
  }
  return table;
}

}  // namespace

Section compare_section(const Experiment& experiment) {
  GridSpec spec = with_baseline(experiment.spec({{"policy", "all"}}));
  if (experiment.session.arguments().has("tuned"))
    spec.tuned = read_tuning(experiment.session.arguments().text("tuned"));
  const FlowGrid grid(spec);
  const Summaries all = summaries_of(grid, experiment.execution);
  Section section = section_of("The policies compared", grid);
  section.notes = {
      conclusion(all),
      "bbp is the paper's measure: the share of offered increases that is rejected. unserved is the share of all "
      "traffic that is not carried. gain is none's bbp minus the policy's, paired by seed; ± is a 95% interval."};
  section.notes.append_range(notes_on_metrics(grid));
  section.tables = {ranking("compare", grid, all)};
  section.figures = {gains_figure("gains", section.tables[0], grid.seeds())};
  section.claims = policy_claims(all);
  if (experiment.trial) {
    const Summaries fresh = experiment.trial_summaries(spec);
    try_claims(section.claims, policy_claims(fresh));
    const Table& table = section.tables.emplace_back(ranking("compare-fresh", grid, fresh));
    section.figures.push_back(gains_figure("gains-fresh", table, experiment.trial->count));
    section.notes.push_back(cat("The second figure and table repeat this on ", experiment.trial->count,
                                " fresh seeds. ", conclusion(fresh)));
  }
  return section;
}

Command compare_command() {
  return {.name = "compare",
          .summary = "Rank no relocation and the paper's 21 tuned policies",
          .example = "compare --policy all,lookahead --paths 5 --service-weight 30",
          .flags = {replications_flag(),
                    without_default_value(
                        {"tuned", "FILE", "tune's CSV, in place of the paper's tuning table", "none", FlagKind::kFile}),
                    out_flag()},
          .settings = scenario_flags({{"policy", "all, which is the paper's 21; a list"}}, Stage::kBound),
          .run = run_experiment<compare_section>};
}

}  // namespace eonsim
