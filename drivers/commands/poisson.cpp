// The command 'poisson', which runs a grid of the request model and prints a row for each setting. Scripts rely on the
// order of the columns, so those that only some runs have come after the fixed ones.
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <vector>

#include "cli/console.h"
#include "cli/profile_tables.h"
#include "cli/result_columns.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "commands/inspect_requests.h"
#include "commands/outputs.h"
#include "eonsim/study/corrections.h"
#include "eonsim/study/curves.h"
#include "report/blocking_figure.h"
#include "report/section.h"

namespace eonsim {
namespace {

using RequestSummaries = std::vector<RequestSummary>;

Table fixed_columns() {
  return {"poisson",
          {plain("erlang"),
           with_digits("blocking", "blocking", 4),
           with_digits("blocking_ci", "±", 2),
           with_digits("bandwidth_blocking", "bandwidth blocking", 4),
           plain("requests"),
           with_decimals("seconds", "seconds", 3),
           percent("spectrum_use", "spectrum use %"),
           {"bandwidth_blocking_ci"},
           {"replications"},
           {"blocking_below"},
           with_digits("no_path", "", 3),
           with_digits("full_link", "", 3),
           with_digits("fragmented", "", 3),
           with_digits("poor_signal", "", 3),
           with_digits("declined", "", 3),
           with_decimals("regenerators", "", 1)}};
}

// Fills the fixed columns. Some are hidden from people until a row has a value for them.
void add_results(Section& section, Table& table, const RequestSummary& point) {
  using M = PoissonMetrics;
  const Estimate blocking = point.estimate(&M::blocking);
  const Estimate bandwidth = point.estimate(&M::bandwidth_blocking);
  const std::optional<double> bound = point.blocking_below();
  const Cell erlang = point.scenario.replay.empty() ? point.scenario.erlang : Cell();
  Cells row = {erlang,
               blocking.mean,
               blocking.ci,
               bandwidth.mean,
               point.sum(&M::requests),
               point.sum(&M::seconds),
               point.estimate(&M::spectrum_use).mean,
               bandwidth.ci,
               point.runs()};
  if (bound) {
    table.headings[row.size()] = with_digits("blocking_below", "blocking below", 2);
    section.notes = {"Where no request was blocked, 'blocking below' is a 95% upper bound that allows for bursts."};
  }
  row.emplace_back(bound);
  for (const auto metric :
       {&M::no_path, &M::full_link, &M::fragmented, &M::poor_signal, &M::declined, &M::regenerators}) {
    const double mean = point.plain_mean(metric);
    Heading& heading = table.headings[row.size()];
    if (mean > 0) heading.label = absl::StrReplaceAll(heading.name, {{"_", " "}});
    row.emplace_back(mean);
  }
  table.rows.push_back(std::move(row));
}

void add_varied_settings(Table& table, const RequestGrid& grid, std::vector<Flags>& varied) {
  for (const auto& setting : grid.table()) {
    if (!varied[0].contains(setting.name) || setting.name == "erlang") continue;
    // The name "requests" is taken by the sum over replications.
    const std::string name = setting.name == "requests" ? "requests_each" : setting.column();
    table.headings.push_back({.name = name, .label = setting.name, .position = ColumnPosition::kFirst});
    for (std::size_t k = 0; k < varied.size(); ++k)
      table.rows[k].push_back(setting_cell(setting, varied[k][setting.name]));
  }
}

// The results that exist only under some flags, such as those of failures, and then their intervals.
void add_optional_results(Table& table, const RequestGrid& grid, const RequestSummaries& points) {
  for (const auto& column : grid.columns()) {
    if (column.flags == nullptr || column.is_after_1_1) continue;
    const bool is_availability = column.value == &PoissonMetrics::availability;
    table.headings.push_back(is_availability ? with_decimals(column.name, column.name, 6)
                                             : with_digits(column.name, column.name, 4));
    for (std::size_t k = 0; k < points.size(); ++k) table.rows[k].emplace_back(points[k].optional_mean(column.value));
  }
  for (const auto& [name, metric] :
       {std::pair("dropped_ci", &PoissonMetrics::dropped), {"availability_ci", &PoissonMetrics::availability}}) {
    if (!grid.has_column(metric)) continue;
    table.headings.push_back({name});
    for (std::size_t k = 0; k < points.size(); ++k) table.rows[k].emplace_back(points[k].estimate(metric).ci);
  }
}

// After a search for the load, the load is the result, so people see its interval beside it.
void add_load_interval(Table& table, const RequestSummaries& points) {
  Heading interval = with_digits("erlang_ci", "±", 2);
  interval.position = ColumnPosition::kSecond;
  table.headings[0].position = ColumnPosition::kSecond;
  table.headings.push_back(interval);
  for (std::size_t k = 0; k < points.size(); ++k) table.rows[k].emplace_back(points[k].erlang_ci);
}

void add_bounds(Section& section, Table& table, const RequestSummaries& points, const StoppingRule& stopping) {
  table.headings.insert(
      table.headings.end(),
      {with_decimals("blocking_bound", "blocking bound", 6).rounded(Rounding::kDown), {"blocking_bound_ci"}});
  if (stopping.blocking) table.headings.push_back(plain("erlang_bound"));
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Estimate bound = points[k].estimate(&PoissonMetrics::blocking_bound);
    table.rows[k].insert(table.rows[k].end(), {bound.mean, bound.ci});
    if (stopping.blocking) table.rows[k].emplace_back(points[k].erlang_bound);
  }
  section.notes.emplace_back("No algorithm blocks less than the bound, on the same candidates and requests.");
  if (stopping.blocking) section.notes.back() += " None can pass erlang_bound at the target blocking.";
}

// The main settings in a sentence. One that it mentions and that is missing is added to them as empty.
std::string describe_requests(Flags& settings) {
  const auto value = [&](const char* name) { return settings[name].empty() ? "the preset's" : settings[name]; };
  const std::string slices = settings.contains("link-slices") ? "each link's own" : value("slices");
  const std::string paths =
      settings.contains("routes") ? " paths of " + value("routes") : " paths by " + value("order");
  return cat(value("network"), ", ", slices, " slices, guard ", value("guard"), ", ", value("paths"), paths, ", ",
             value("heuristic"), ", preset ", value("preset"), '.');
}

Section tabulate(const RequestGrid& grid, const RequestSummaries& points, const StoppingRule& stopping,
                 const std::optional<Baseline>& baseline) {
  Section section = {.title = "Poisson requests", .settings = grid.description()};
  Table table = fixed_columns();
  std::vector<Flags> varied;
  std::vector<Values> blocking;
  for (const RequestSummary& point : points) {
    add_results(section, table, point);
    varied.push_back(grid.varied(point.scenario));
    blocking.push_back(point[&PoissonMetrics::blocking]);
  }
  add_varied_settings(table, grid, varied);
  add_optional_results(table, grid, points);
  if (stopping.blocking) add_load_interval(table, points);
  if (baseline) {
    add_gains(table, *baseline, varied, blocking);
    section.notes.emplace_back("gain is the baseline's blocking minus the row's, paired by seed.");
  }
  if (grid.has_column(&PoissonMetrics::blocking_bound)) add_bounds(section, table, points, stopping);
  section.figures = {blocking_figure(table, varied)};
  section.tables = {table};
  if (grid.is_profiled()) section.tables.push_back(profile_table(grid));
  section.settings.merge(stopping.flags());
  section.settings.emplace("max-requests", "");
  section.scenario = describe_requests(section.settings);
  return section;
}

void run_requests(Session& session) {
  const Arguments& arguments = session.arguments();
  Flags given;
  for (const char* name : StoppingRule::kNames) {
    if (arguments.has(name)) given[name] = arguments.text(name);
  }
  const StoppingRule stopping = StoppingRule::of(given);
  const bool is_single_run = arguments.has("trace") || arguments.has("replay");
  GridSpec spec = session.with_profiles(session.open_spec({}, is_single_run ? 1 : kUsualReplications));
  spec.warm_up = warm_up_rule_of(arguments.text("out"));
  std::optional<Baseline> baseline;
  if (arguments.has("baseline")) baseline = add_baseline<RequestGrid>(spec, arguments.text("baseline"));
  const RequestGrid grid(spec);
  session.setup().notices()->give_all(grid.notices_of_idle(session.flags()), NoticeKind::kUnusedSetting);
  const ExecutionContext execution = session.cluster_execution();
  check_stopping_rule(grid, execution, stopping, baseline.has_value());
  if (execution.shard.count > 1 && !arguments.has("out")) refuse_flag("shard", "it needs --out, for 'eonsim merge'");
  check_outputs(arguments, grid);
  if (session.dry_run(grid, /*may_add_runs=*/!stopping.flags().empty())) return;

  const std::vector<RequestSummary> points = run_curves(grid, execution, stopping);
  if (!Session::leave_cluster(execution)) return;
  if (execution.shard.count > 1) {
    session.tell_shard_is_done();
    return;
  }
  const Section section = tabulate(grid, points, stopping, baseline);
  present(session, section);
  if (arguments.has("plot")) draw_to_file(section.figures[0], arguments.text("plot"));
  if (arguments.has("trace") && (points.size() > 1 || points[0].runs() > 1))
    tell("--trace holds the first run only: that of the first row and seed");
  inspect_requests(session, points[0].scenario);
}

}  // namespace

Command poisson_command() {
  std::vector<FlagHelp> settings(poisson_settings().begin(), poisson_settings().end());
  assert(settings[0].name == "network");
  settings[0].default_text = "euro28, or nsfnet with a preset";
  return {
      .name = "poisson",
      .summary = "Run the request model; any scenario flag takes a list a,b,c or a range from:to:step",
      .example = "poisson --preset deeprmsa --erlang 150:300:50 --heuristic first-fit,best-fit --plot blocking.svg",
      .flags = {without_default_value({"replications", "COUNT", "runs of each setting, on consecutive seeds",
                                       "5, or 1 with --trace or --replay", FlagKind::kNumber}),
                without_default_value({"precision", "SHARE",
                                       "add replications until the interval is this narrow, relative to the mean",
                                       "none", FlagKind::kNumber}),
                with_default_value({"max-requests", "COUNT", "the most requests that --precision spends on one load",
                                    "1e10", FlagKind::kNumber}),
                without_default_value({"target-blocking", "SHARE",
                                       "find the load that blocks this share, starting from --erlang", "none",
                                       FlagKind::kNumber}),
                baseline_flag(),
                without_default_value({"plot", "FILE", "draw the rows as .svg, .pdf or .png", "none", FlagKind::kFile}),
                without_default_value({"trace", "FILE",
                                       "write each request of the first run as CSV, which --replay reads", "none",
                                       FlagKind::kFile}),
                spectrum_plot_flag(),
                without_default_value({"spectrum-at", "REQUESTS", "the moment of --spectrum-plot, the warm-up included",
                                       "the run's end", FlagKind::kNumber}),
                needing_own_table(profile_flag()), dry_run_flag(), out_flag(), reuse_flag(), shard_flag()},
      .settings = settings,
      .run = run_requests,
      .logs_progress = true};
}

}  // namespace eonsim
