#include <absl/strings/str_replace.h>

#include <algorithm>
#include <filesystem>
#include <vector>

#include "cli/console.h"
#include "cli/result_columns.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "commands/watch_requests.h"
#include "eonsim/study/curves.h"
#include "report/blocking_figure.h"
#include "report/section.h"

namespace eonsim {
namespace {

Goals goals_of(const Arguments& arguments) {
  Goals goals;
  if (arguments.has("precision")) goals.precision = arguments.number("precision", 0.0, 1e-6, 1.0);
  goals.max_requests = arguments.number("max-requests", goals.max_requests, 1.0, 1e15);
  if (arguments.has("target-blocking")) goals.blocking = arguments.number("target-blocking", 0.0, 1e-12, 0.99);
  return goals;
}

// Before any work is done.
void check_combinations(const Arguments& arguments, const RequestGrid& grid, bool sharded) {
  const auto given = [&](const std::string& name) {
    if (name == "shard") return sharded;
    if (name == "erlang list") return grid.varied(grid.scenario({0, 0})).contains("erlang");
    return name == "replay" ? grid.description().contains(name) : arguments.has(name);
  };
  for (const auto& [one, other, why] :
       {std::tuple("precision", "shard", "its runs depend on the results"),
        {"target-blocking", "shard", "its runs depend on the results"},
        {"baseline", "shard", "a shard has only some of the seeds"},
        {"target-blocking", "baseline", "all rows would block alike; compare their erlang and erlang_ci"},
        {"target-blocking", "erlang list", "it takes one load, to start from"},
        {"target-blocking", "replay", "the file fixes the load"},
        {"replay", "erlang list", "the file fixes the load"},
        {"precision", "replay", "the file is one replication"}}) {
    if (given(one) && given(other)) refuse("--", one, ": it cannot be combined with --", other, ", as ", why);
  }
  if (sharded && !arguments.has("out")) refuse("--shard: it needs --out, for 'eonsim merge'");
  if (arguments.has("spectrum-at") && !arguments.has("spectrum-plot"))
    refuse("--spectrum-at: it needs --spectrum-plot");
  for (const char* flag : {"plot", "spectrum-plot"}) {
    if (arguments.has(flag)) picture_format(arguments.text(flag), cat("--", flag));
  }
  for (const std::string& file : grid.input_files()) {
    std::error_code ignored;
    if (std::filesystem::equivalent(file, arguments.text("trace"), ignored))
      refuse("--trace: it would overwrite the input ", file);
  }
  std::vector<std::string> idle;
  for (const char* flag : {"erlang", "requests", "rates", "widths", "no-truncate"}) {
    if (given("replay") && arguments.has(flag)) idle.push_back(cat("--", flag));
  }
  if (!idle.empty()) tell(cat("--replay takes all its requests from the file, and does not use ", join(idle, ", ")));
  if (given("replay") && grid.seeds() > 1)
    tell("--replay gives every seed the same requests, so an interval covers only a heuristic's own chance");
}

void add_results(Section& section, Table& table, const Point& point) {
  using M = PoissonMetrics;
  const Estimate blocking = point.estimate(&M::blocking);
  const Estimate bandwidth = point.estimate(&M::bandwidth_blocking);
  const bool none = blocking.mean == 0;
  // The rule of three: a rate of 3 / n would have shown in 95% of such trials.
  const double bound = std::min(1.0, 3 / point.sum(&M::requests));
  Cells& row = table.rows.emplace_back(
      Cells{point.scenario.replay.empty() ? point.scenario.erlang : Cell(), blocking.mean, none ? Cell() : blocking.ci,
            bandwidth.mean, point.sum(&M::requests), point.sum(&M::seconds), point.estimate(&M::spectrum_use).mean,
            none ? Cell() : bandwidth.ci, point.blocking.size(), none ? bound : Cell()});
  if (none) {
    table.headings[row.size() - 1] = {"blocking_below", "blocking below", -2};
    section.notes = {
        "Where no request was blocked, 'blocking below' is the 95% upper bound, for independent requests."};
  }
  for (const auto metric :
       {&M::no_path, &M::full_link, &M::fragmented, &M::poor_signal, &M::declined, &M::regenerators}) {
    Heading& heading = table.headings[row.size()];
    row.emplace_back(point.estimate(metric).mean);
    if (point.estimate(metric).mean > 0)
      heading.label = absl::StrReplaceAll(heading.name, {{"_", " "}});  // people see only those that occur
  }
}

Section tabulate(const RequestGrid& grid, const std::vector<Point>& points, const Goals& goals,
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
  for (const Point& point : points) {
    add_results(section, table, point);
    varied.push_back(grid.varied(point.scenario));
    blocking.push_back(point.blocking);
    if (goals.precision && !point.within(*goals.precision))
      tell(cat("at ", point.scenario.erlang, " Erlang, --max-requests was reached before --precision"));
  }
  for (const auto& setting : grid.table()) {
    if (!varied[0].contains(setting.name) || setting.name == "erlang") continue;
    // The column "requests" has always been the sum over replications.
    table.headings.push_back({setting.name == "requests" ? "requests_each" : setting.column(), setting.name, -1, 1, 2});
    for (std::size_t k = 0; k < points.size(); ++k)
      table.rows[k].push_back(setting_cell(setting, varied[k][setting.name]));
  }
  if (goals.blocking) {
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
  section.settings.merge(goals.flags());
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
  const Goals goals = goals_of(arguments);
  GridSpec spec = session.open_spec({}, arguments.has("trace") || arguments.has("replay") ? 1 : 5);
  const auto baseline = arguments.has("baseline")
                            ? std::optional(add_baseline<RequestGrid>(spec, arguments.text("baseline")))
                            : std::nullopt;
  const RequestGrid grid(spec);
  const Venue venue = session.cluster_venue();
  check_combinations(arguments, grid, venue.shard.count > 1);
  if (arguments.is_on("dry-run") && !goals.flags().empty())
    tell("--precision and --target-blocking add runs to these, as the results call for");
  if (session.dry_run(grid)) return;

  const std::vector<Point> points = run_curves(grid, venue, goals);
  if (!Session::sweep_done(venue)) return;
  if (venue.shard.count > 1)
    return tell("the shard is done; merge all shards, and repeat the command on that folder without --shard");
  const Section section = tabulate(grid, points, goals, baseline);
  present(session, section);
  if (arguments.has("plot")) draw_to_file(section.figures[0], arguments.text("plot"));
  if (arguments.has("trace") && (points.size() > 1 || points[0].blocking.size() > 1))
    tell("--trace holds the first run only: that of the first row and seed");
  watch_requests(session, points[0].scenario);
}

}  // namespace

Command poisson_command() {
  std::vector<FlagHelp> settings(poisson_settings().begin(), poisson_settings().end());
  settings[0].fallback = "euro28, or nsfnet with the preset";
  return {
      "poisson",
      "Run the request model; any scenario flag takes a list a,b,c or a range from:to:step",
      "poisson --preset deeprmsa --erlang 150:300:50 --heuristic first-fit,best-fit --plot blocking.svg",
      {{"replications", "COUNT", "runs of each setting, on consecutive seeds", "5, or 1 with --trace or --replay",
        Kind::kNumber},
       {"precision", "SHARE", "add replications until the interval is this narrow, relative to the mean", "none",
        Kind::kNumber},
       {"max-requests", "COUNT", "the most requests that --precision spends on one load", "1e10", Kind::kNumber},
       {"target-blocking", "SHARE", "find the load that blocks this share, starting from --erlang", "none",
        Kind::kNumber},
       baseline_flag(),
       {"plot", "FILE", "draw the rows as .svg, .pdf or .png", "none", Kind::kFile},
       {"trace", "FILE", "write each request of the first run as CSV, which --replay reads", "none", Kind::kFile},
       spectrum_plot_flag(),
       {"spectrum-at", "REQUESTS", "the moment of that picture, the warm-up included", "the run's end", Kind::kNumber},
       dry_run_flag(),
       out_flag(),
       shard_flag()},
      settings,
      run_requests};
}

}  // namespace eonsim
