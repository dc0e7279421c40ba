#include <absl/strings/str_replace.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "cli/console.h"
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

void add_results(Section& section, Table& table, const RequestSummary& point) {
  using M = PoissonMetrics;
  const Estimate blocking = point.estimate(&M::blocking);
  const Estimate bandwidth = point.estimate(&M::bandwidth_blocking);
  const std::optional<double> bound = point.blocking_bound();
  Cells& row =
      table.rows.emplace_back(Cells{point.scenario.replay.empty() ? point.scenario.erlang : Cell(), blocking.mean,
                                    blocking.ci, bandwidth.mean, point.sum(&M::requests), point.sum(&M::seconds),
                                    point.estimate(&M::spectrum_use).mean, bandwidth.ci, point.runs(), bound});
  if (bound) {
    table.headings[row.size() - 1] = {"blocking_below", "blocking below", -2};
    section.notes = {"Where no request was blocked, 'blocking below' is a 95% upper bound that allows for bursts."};
  }
  for (const auto metric :
       {&M::no_path, &M::full_link, &M::fragmented, &M::poor_signal, &M::declined, &M::regenerators}) {
    Heading& heading = table.headings[row.size()];
    row.emplace_back(point.plain_mean(metric));
    if (point.plain_mean(metric) > 0)
      heading.label = absl::StrReplaceAll(heading.name, {{"_", " "}});  // people see only those that occur
  }
}

Cell mean_cell(const RequestSummary& point, double PoissonMetrics::*metric) {
  // Folders of release 1.1 hold a 0 here.
  if (metric == &PoissonMetrics::gsnr_db && physics_of(point.scenario) == Physics::kReach) return {};
  const bool has_interval = metric == &PoissonMetrics::dropped || metric == &PoissonMetrics::availability;
  const double mean = has_interval ? point.estimate(metric).mean : point.plain_mean(metric);
  // If no run carried a request, none was dropped.
  return metric == &PoissonMetrics::dropped && std::isnan(mean) ? 0 : mean;
}

Section tabulate(const RequestGrid& grid, const std::vector<RequestSummary>& points, const StoppingRule& stopping,
                 const std::optional<Baseline>& baseline) {
  Section section = {"Poisson requests", "", grid.description()};
  Table table = {"poisson",
                 {plain("erlang"),
                  {"blocking", "blocking", -4},
                  {"blocking_ci", "±", -2},
                  {"bandwidth_blocking", "bandwidth blocking", -4},
                  plain("requests"),
                  {"seconds", "seconds", 3},
                  percent("spectrum_use", "spectrum use %"),
                  {"bandwidth_blocking_ci"},
                  {"replications"},
                  {"blocking_below"},
                  {"no_path", "", -3},
                  {"full_link", "", -3},
                  {"fragmented", "", -3},
                  {"poor_signal", "", -3},
                  {"declined", "", -3},
                  {"regenerators", "", 1}}};
  std::vector<Flags> varied;
  std::vector<Values> blocking;
  for (const RequestSummary& point : points) {
    add_results(section, table, point);
    varied.push_back(grid.varied(point.scenario));
    blocking.push_back(point[&PoissonMetrics::blocking]);
  }
  for (const auto& setting : grid.table()) {
    if (!varied[0].contains(setting.name) || setting.name == "erlang") continue;
    // The column "requests" has always been the sum over replications.
    table.headings.push_back({setting.name == "requests" ? "requests_each" : setting.column(), setting.name, -1, 1, 2});
    for (std::size_t k = 0; k < points.size(); ++k)
      table.rows[k].push_back(setting_cell(setting, varied[k][setting.name]));
  }
  for (const auto& column : grid.columns()) {
    if (column.flags == nullptr) continue;
    table.headings.push_back({column.name, column.name, column.value == &PoissonMetrics::availability ? 6 : -4});
    for (std::size_t k = 0; k < points.size(); ++k) table.rows[k].push_back(mean_cell(points[k], column.value));
  }
  for (const auto& [name, metric] :
       {std::pair("dropped_ci", &PoissonMetrics::dropped), {"availability_ci", &PoissonMetrics::availability}}) {
    if (std::ranges::count(grid.columns(), metric, &Column<PoissonMetrics>::value) == 0) continue;
    table.headings.push_back({name});
    for (std::size_t k = 0; k < points.size(); ++k) table.rows[k].emplace_back(points[k].estimate(metric).ci);
  }
  if (stopping.blocking) {
    table.headings[0].lead = 1;
    table.headings.push_back({"erlang_ci", "±", -2, 1, 1});
    for (std::size_t k = 0; k < points.size(); ++k) table.rows[k].emplace_back(points[k].erlang_ci);
  }
  if (baseline) {
    add_gains(table, *baseline, varied, blocking);
    section.notes.emplace_back("gain is the baseline's blocking minus the row's, paired by seed.");
  }
  section.figures = {blocking_figure(table, varied)};
  section.tables = {table};
  section.settings.merge(stopping.flags());
  section.settings.emplace("max-requests", "");
  const auto said = [&](const char* name) {
    return section.settings[name].empty() ? "the preset's" : section.settings[name];
  };
  section.scenario =
      cat(said("network"), ", ", section.settings.contains("link-slices") ? "each link's own" : said("slices"),
          " slices, guard ", said("guard"), ", ", said("paths"),
          section.settings.contains("routes") ? " paths of " + said("routes") : " paths by " + said("order"), ", ",
          said("heuristic"), ", preset ", said("preset"), '.');
  return section;
}

void run_requests(Session& session) {
  const Arguments& arguments = session.arguments();
  Flags given;
  for (const char* name : StoppingRule::kNames) {
    if (arguments.has(name)) given[name] = arguments.text(name);
  }
  const StoppingRule stopping = StoppingRule::of(given);
  GridSpec spec = session.open_spec({}, arguments.has("trace") || arguments.has("replay") ? 1 : 5);
  spec.warm_up = warm_up_rule_of(arguments.text("out"));
  const auto baseline = arguments.has("baseline")
                            ? std::optional(add_baseline<RequestGrid>(spec, arguments.text("baseline")))
                            : std::nullopt;
  const RequestGrid grid(spec);
  session.setup().notices()->give_all(grid.notices_of_idle(session.flags()), NoticeKind::kUnusedSetting);
  const ExecutionContext execution = session.cluster_execution();
  check_stopping_rule(grid, execution, stopping, baseline.has_value());
  if (execution.shard.count > 1 && !arguments.has("out")) refuse_flag("shard", "it needs --out, for 'eonsim merge'");
  check_outputs(arguments, grid);
  if (arguments.is_on("dry-run") && !stopping.flags().empty())
    tell("--precision and --target-blocking add runs to these, as the results call for");
  if (session.dry_run(grid)) return;

  const std::vector<RequestSummary> points = run_curves(grid, execution, stopping);
  if (!Session::leave_cluster(execution)) return;
  if (execution.shard.count > 1)
    return tell("the shard is done; merge all shards, and repeat the command on that folder without --shard");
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
  settings[0].fallback = "euro28, or nsfnet with a preset";
  return {
      .name = "poisson",
      .summary = "Run the request model; any scenario flag takes a list a,b,c or a range from:to:step",
      .example = "poisson --preset deeprmsa --erlang 150:300:50 --heuristic first-fit,best-fit --plot blocking.svg",
      .flags = {without_default_value({"replications", "COUNT", "runs of each setting, on consecutive seeds",
                                       "5, or 1 with --trace or --replay", Kind::kNumber}),
                without_default_value({"precision", "SHARE",
                                       "add replications until the interval is this narrow, relative to the mean",
                                       "none", Kind::kNumber}),
                with_default_value({"max-requests", "COUNT", "the most requests that --precision spends on one load",
                                    "1e10", Kind::kNumber}),
                without_default_value({"target-blocking", "SHARE",
                                       "find the load that blocks this share, starting from --erlang", "none",
                                       Kind::kNumber}),
                baseline_flag(),
                without_default_value({"plot", "FILE", "draw the rows as .svg, .pdf or .png", "none", Kind::kFile}),
                without_default_value({"trace", "FILE",
                                       "write each request of the first run as CSV, which --replay reads", "none",
                                       Kind::kFile}),
                spectrum_plot_flag(),
                without_default_value({"spectrum-at", "REQUESTS", "the moment of --spectrum-plot, the warm-up included",
                                       "the run's end", Kind::kNumber}),
                dry_run_flag(), out_flag(), shard_flag()},
      .settings = settings,
      .run = run_requests,
      .logs_progress = true};
}

}  // namespace eonsim
