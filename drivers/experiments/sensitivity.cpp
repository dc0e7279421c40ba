// The command 'sensitivity'. The paper leaves some settings open, and a reading is one way to choose one of them. The
// whole grid is run under each reading, to show how far the paper's two gains depend on it.
#include <algorithm>
#include <iterator>
#include <span>
#include <string>
#include <vector>

#include "experiments/experiments.h"

namespace eonsim {
namespace {

Flags usual_grid() { return {{"paths", "5,30"}, {"policy", "all"}}; }

// Each reading changes one flag, but for the first, which changes none. They are sorted by flag.
std::vector<Flags> readings(const Experiment& experiment) {
  std::vector<Flags> all = {{},
                            {{"guard", "0"}},
                            {{"slices", "240"}},
                            {{"resolution", "0.001"}},
                            {{"dc-load", "node"}},
                            {{"forecast", "perfect"}}};
  if (!experiment.quick) all.insert(all.end(), {{{"guard", "2"}}, {{"slices", "400"}}, {{"resolution", "10"}}});
  if (!experiment.session.arguments().has("traffic")) {
    all.insert(all.end(), {{{"gdp", "per-capita"}}, {{"service-weight", "30"}}});
    if (!experiment.quick) all.push_back({{"service-weight", "10"}});
  }
  std::ranges::stable_sort(all, {}, [](const Flags& reading) { return reading.empty() ? "" : reading.begin()->first; });
  return all;
}

// The policies' mean gain in bbp, paired by seed.
Estimate mean_gain_of(std::span<const FlowSummary> relocating, const FlowSummary& none) {
  const auto policies = static_cast<int>(relocating.size());
  Values mean_gains(none.runs());
  for (const FlowSummary& summary : relocating) {
    for (std::size_t seed = 0; seed < mean_gains.size(); ++seed)
      mean_gains[seed] += (none[&Metrics::bbp][seed] - summary[&Metrics::bbp][seed]) / policies;
  }
  return estimate_of(mean_gains);
}

Table sensitivity_table() {
  return {"sensitivity",
          {plain("reading"),
           percent("bbp", "bbp %"),
           percent("unserved", "unserved %"),
           percent("lambda_gain", "λ gain"),
           percent("lambda_gain_ci", "±"),
           percent("mean_gain", "mean gain"),
           percent("mean_gain_ci", "±"),
           {"best_policy", "best policy"},
           percent("best_gain", "its gain"),
           percent("best_gain_ci", "±"),
           percent("best_unserved_gain", "in unserved"),
           percent("best_unserved_gain_ci", "±")}};
}

Figure sensitivity_figure(const Table& table) {
  return {
      .name = "sensitivity",
      .caption =
          "How the two gains move under each open reading. The best policy's interval allows for its being the best of "
          "all those tried.",
      .data = table,
      .script = cat("set yrange [", table.rows.size(), "-0.4:-0.6]\n", R"(set yzeroaxis lc rgb '#000000' dt solid lw 1
set errorbars 0
set offsets graph 0.05, graph 0.05, 0, 0
points(name) = strcol(name) ne '' ? 100 * column(name) : 0
set multiplot layout 1,2 margins 0.22, 0.98, 0.14, 0.89 spacing 0.05
unset key
set xlabel 'gain from more paths (points of bbp)'
plot data using (points('lambda_gain')):0:(points('lambda_gain_ci')):ytic(1) with xerrorbars ls 1
set ytics format ''
set ytics 1
set key at screen 0.98, 0.99 right top horizontal
set xlabel 'gain from relocation (points of bbp)'
plot data using (points('mean_gain')):($0 - 0.15):(points('mean_gain_ci')) with xerrorbars ls 3 title 'mean of the policies', \
  data using (points('best_gain')):($0 + 0.15):(points('best_gain_ci')) with xerrorbars ls 2 title 'best policy')"),
      .height = 440};
}

}  // namespace

Section sensitivity_section(const Experiment& experiment) {
  GridSpec spec = with_baseline(experiment.spec(usual_grid()));
  spec.variations = readings(experiment);
  const FlowGrid grid(spec);
  const auto policies = static_cast<int>(split(grid.description()["policy"], ',').size()) - 1;
  if (policies == 0) refuse_flag("policy", "the sensitivity needs a policy to compare with none");
  std::vector<FlowSummary> all = summaries_of(grid, experiment.execution);
  // The reading with physics has a folder of its own, so that those of version 1.0 still resume.
  if (!spec.flags.contains("physics") && !spec.flags.contains("modulations")) {
    GridSpec physical = spec;
    const Flags full_load = {{"physics", "full-load"}};
    physical.variations = {full_load};
    spec.variations.push_back(full_load);
    std::ranges::move(summaries_of(FlowGrid(physical), experiment.execution.part("full-load")),
                      std::back_inserter(all));
  }

  Table table = sensitivity_table();
  std::vector<std::string> paying;
  const std::size_t per_reading = all.size() / spec.variations.size();
  for (std::size_t k = 0; k < spec.variations.size(); ++k) {
    const Flags& reading = spec.variations[k];
    // A reading's settings go by λ and then by policy, so the last are "none" and the policies at the last λ.
    const auto own = std::span(all).subspan(k * per_reading, per_reading);
    const auto relocating = own.last(policies);
    const FlowSummary& none = own[per_reading - policies - 1];
    const FlowSummary& best = *std::ranges::min_element(
        relocating, {}, [](const FlowSummary& one) { return one.estimate(&Metrics::bbp).mean; });
    const std::string name = reading.empty() ? "as given" : reading.begin()->first + ' ' + reading.begin()->second;
    const Estimate best_gain = paired_gain(none, best, &Metrics::bbp, policies);
    const Estimate carried = paired_gain(none, best, &Metrics::unserved, policies);
    const Estimate from_paths = paired_gain(own[0], none);
    const Estimate mean_gain = mean_gain_of(relocating, none);
    table.rows.push_back({name, none.estimate(&Metrics::bbp).mean, none.estimate(&Metrics::unserved).mean,
                          from_paths.mean, from_paths.ci, mean_gain.mean, mean_gain.ci, best.scenario.policy,
                          best_gain.mean, best_gain.ci, carried.mean, carried.ci});
    if (excludes_zero(best_gain) && best_gain.mean > 0) paying.push_back(cat(name, " (", best.scenario.policy, ')'));
  }
  Section section = section_of("Sensitivity to the open readings", grid);
  section.notes = {paying.empty()
                       ? "Under no reading does even the best policy lower bbp by more than chance explains."
                       : "The best policy lowers bbp by more than chance explains under: " + join(paying, ", ") + ".",
                   "Each row changes one reading. Gains are in points of bbp, paired by seed: the λ gain is from the "
                   "first λ to the last, without relocation; the others are over no relocation, at the last λ."};
  section.tables = {table};
  section.figures = {sensitivity_figure(table)};
  return section;
}

Command sensitivity_command() {
  return {.name = "sensitivity",
          .summary = "Show how the gains move under each reading that the paper leaves open",
          .example = "sensitivity --replications 30 --out sensitivity",
          .flags = {replications_flag(), out_flag()},
          .settings = scenario_flags(usual_grid()),
          .run = run_experiment<sensitivity_section>,
          .logs_progress = true};
}

}  // namespace eonsim
