// The command 'beyond', which sets eonsim's own allocator and policies against the paper's, in two scenarios. Some
// contenders also run at higher loads, to find how much more they can carry.
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "eonsim/flows/allocation/adaptive.h"
#include "experiments/experiments.h"

namespace eonsim {
namespace {

// The table's columns are the two names, then the gains, and then the costs. The last, the displaced light-paths,
// is shown with both.
constexpr std::size_t kFirstGain = 2;
constexpr std::size_t kFirstCost = 9;

struct Contender {
  std::string name;
  Flags flags;
  std::vector<double> more_load = {};  // the further loads at which it is run, as multiples of the scenario's
};

// How much more load a contender takes until it loses as much as the baseline does at the first load. It interpolates
// linearly for each seed, and gives nothing if that point lies past the loads that were run.
std::optional<Estimate> extra_load(std::span<const FlowSummary> by_load, const FlowSummary& baseline) {
  const double level = baseline.estimate(&Metrics::unserved).mean;
  for (std::size_t k = 1; k < by_load.size(); ++k) {
    const double below = by_load[k - 1].estimate(&Metrics::unserved).mean;
    const double above = by_load[k].estimate(&Metrics::unserved).mean;
    if (below > level || above <= level) continue;
    // The means give the slope, which one seed's two runs are too noisy for.
    const double step = *by_load[k].scenario.load - *by_load[k - 1].scenario.load;
    const double weight = (level - below) / (above - below);
    Values extra;
    for (std::size_t seed = 0; seed < baseline.runs(); ++seed) {
      const double own =
          std::lerp(by_load[k - 1][&Metrics::unserved][seed], by_load[k][&Metrics::unserved][seed], weight);
      extra.push_back(*by_load[k - 1].scenario.load - *by_load[0].scenario.load +
                      step * (weight + (baseline[&Metrics::unserved][seed] - own) / (above - below)));
    }
    return estimate_of(extra);
  }
  return std::nullopt;
}

Cells contender_row(const std::string& scenario, const std::string& algorithms, std::span<const FlowSummary> by_load,
                    const FlowSummary& baseline) {
  const auto mean = [&](double Metrics::* metric) { return by_load[0].estimate(metric).mean; };
  const Estimate gain = paired_gain(baseline, by_load[0], &Metrics::unserved);
  const auto extra = extra_load(by_load, baseline);
  return {scenario,
          algorithms,
          mean(&Metrics::unserved),
          gain.mean,
          gain.ci,
          mean(&Metrics::bbp),
          mean(&Metrics::blocked_pairs),
          extra ? Cell(extra->mean) : Cell(),
          extra ? extra->ci : std::nullopt,
          mean(&Metrics::relocations),
          mean(&Metrics::setups),
          mean(&Metrics::moves),
          mean(&Metrics::resizes),
          mean(&Metrics::transponders),
          mean(&Metrics::regenerators),
          by_load[0].estimate(&Metrics::unserved).ci,
          paired_gain(baseline, by_load[0]).ci,
          paired_gain(baseline, by_load[0], &Metrics::blocked_pairs).ci,
          mean(&Metrics::seconds),
          mean(&Metrics::preemptions)};
}

// The first contender is the baseline, and the pre-emptive allocator comes after the last.
void add_contest(const Experiment& experiment, const NamedScenario& scenario, const std::vector<Contender>& contenders,
                 Table& table) {
  GridSpec spec = spec_without_algorithms(experiment, scenario);
  const std::optional<double> load = FlowGrid(spec).scenario({0, 0}).load;
  for (const Contender& contender : contenders) {
    spec.variations.push_back(contender.flags);
    if (!load) continue;
    for (const double factor : contender.more_load) {
      Flags& variation = spec.variations.emplace_back(contender.flags);
      variation["load"] = exact(std::round(*load * factor * 1e6) / 1e6);  // in whole Mb/s
    }
  }
  const std::vector<FlowSummary> all = summaries_of(FlowGrid(spec), experiment.execution.part(scenario.name));
  auto next = all.begin();
  for (const Contender& contender : contenders) {
    const std::span<const FlowSummary> by_load(next, load ? 1 + contender.more_load.size() : 1);
    next += std::ssize(by_load);
    table.rows.push_back(contender_row(scenario.name, contender.name, by_load, all[0]));
  }
  const FlowSummary preemptive = preemptive_summary(experiment, scenario);
  table.rows.push_back(contender_row(scenario.name, "preemptive", {&preemptive, 1}, all[0]));
}

Table beyond_table() {
  return {"beyond",
          {plain("scenario"),
           plain("algorithms"),
           percent("unserved", "unserved %"),
           percent("unserved_gain", "gain"),
           percent("unserved_gain_ci", "±"),
           percent("bbp", "bbp %"),
           percent("blocked_pairs", "blocked pairs %"),
           with_decimals("extra_tbps", "extra Tb/s", 1),
           with_decimals("extra_tbps_ci", "±", 1),
           with_decimals("relocations", "clients moved", 1),
           with_decimals("setups", "set up", 2),
           with_decimals("moves", "moved", 2),
           with_decimals("resizes", "resized", 2),
           with_decimals("transponders", "transponders", 0),
           with_decimals("regenerators", "regenerators", 0),
           {"unserved_ci"},
           {"bbp_gain_ci"},
           {"blocked_pairs_gain_ci"},
           {"seconds"},
           with_decimals("preemptions", "displaced", 2)}};
}

std::vector<Contender> usual_contenders() {
  std::vector<Contender> all = {{"tdrsa", {}}, {"tdrsa + lookahead", {{"policy", "lookahead"}}}};
  for (const int cap : {0, 1, 2, 5})
    all.push_back(
        {cat("adaptive, --max-moves ", cap), {{"allocator", "adaptive"}, {"max-moves", std::to_string(cap)}}});
  all.push_back({.name = cat("adaptive, --max-moves ", kDefaultMaxMoves),
                 .flags = {{"allocator", "adaptive"}},
                 .more_load = {1.2, 1.4, 1.6, 1.8, 2, 2.5}});
  return all;
}

std::vector<Contender> cloud_heavy_contenders(const Experiment& experiment) {
  const Values some_more = experiment.quick ? Values{1.8} : Values{1.4, 1.8};
  return {{.name = "tdrsa", .flags = {}},
          {.name = "tdrsa + h/rand", .flags = {{"policy", "h/rand"}}},
          {.name = "tdrsa + static", .flags = {{"policy", "static"}}, .more_load = some_more},
          {.name = "tdrsa + lookahead", .flags = {{"policy", "lookahead"}}, .more_load = some_more},
          {.name = "adaptive", .flags = {{"allocator", "adaptive"}}, .more_load = {1.4, 1.8, 2.4}},
          {.name = "adaptive + lookahead", .flags = {{"allocator", "adaptive"}, {"policy", "lookahead"}}}};
}

Figure beyond_figure(const Table& table) {
  return {.name = "beyond",
          .caption =
              "Traffic left unserved by the paper's algorithms and by ours, with 95% intervals. Only preemptive "
              "interrupts carried traffic.",
          .data = table,
          .script = cat("set yrange [", table.rows.size(), "-0.4:-0.6]\n", R"(set xrange [0:*]
set xlabel 'unserved (%)'
set key above
set errorbars 0
set style fill solid noborder
only(name) = strcol('scenario') eq name ? 100 * column('unserved') : NaN
plot data using (0):0:ytic(2) with dots notitle, \
  data using (0):0:(0):(only('usual')):($0 - 0.35):($0 + 0.35) with boxxyerror ls 6 title 'usual scenario', \
  data using (0):0:(0):(only('cloud-heavy')):($0 - 0.35):($0 + 0.35) with boxxyerror ls 5 title 'cloud-heavy scenario', \
  data using (100 * column('unserved')):0:(100 * column('unserved_ci')) with xerrorbars ls 7 pt -1 lw 1.5 notitle)"),
          .height = 100 + 24 * static_cast<int>(table.rows.size())};
}

}  // namespace

Section beyond_section(const Experiment& experiment) {
  Table table = beyond_table();
  add_contest(experiment, usual_scenario(), usual_contenders(), table);
  add_contest(experiment, cloud_heavy_scenario(experiment), cloud_heavy_contenders(experiment), table);

  Section section = section_of("Beyond the paper: our own allocator and policies", FlowGrid(experiment.spec({})));
  section.notes = {
      "adaptive, preemptive, static and lookahead are eonsim's own, not the paper's. adaptive prices links by "
      "congestion and keeps the spectrum tidy. preemptive also lets large flows displace small ones, and so "
      "interrupts carried traffic, which the others never do. static picks one assignment from the past, and "
      "lookahead tries moves out on forecast traffic. What lookahead gains over static is what forecasting and "
      "repeated moves are worth.",
      "The cloud-heavy scenario has --service-weight 30 and --paths 5, unless those flags are given. Gain is in points "
      "of unserved traffic, over TDRSA without relocation, paired by seed. Extra Tb/s is how much more load can be "
      "offered before the loss reaches that baseline's, where it was measured. Light-paths set up, moved, resized and "
      "displaced are per iteration."};
  // The table is too wide for a page, so people see the costs in a second one. Both keep every column for CSV.
  Table costs = table;
  costs.name = "beyond-costs";
  for (std::size_t column = kFirstGain; column < kFirstCost; ++column) costs.headings[column].label.clear();
  for (std::size_t column = kFirstCost; column + 1 < table.headings.size(); ++column)
    table.headings[column].label.clear();
  section.tables = {table, costs};
  section.figures = {beyond_figure(table)};
  return section;
}

Command beyond_command() {
  return {.name = "beyond",
          .summary = "Compare our allocators and look-ahead policy with the paper's algorithms",
          .example = "beyond --replications 30 --out beyond",
          .flags = {replications_flag(), out_flag()},
          .settings = scenario_flags(),
          .run = run_experiment<beyond_section>,
          .logs_progress = true,
          .chooses_algorithms = true};
}

}  // namespace eonsim
