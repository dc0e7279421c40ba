// The command 'sweep', which runs any grid of the paper's model, and 'merge', which joins the folders of a study's
// shards.
#include "cli/profile_tables.h"
#include "cli/result_columns.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/study/store.h"

namespace eonsim {
namespace {

void print_runs(Session& session, const FlowGrid& grid) {
  const SettingColumns settings(grid, SettingColumns::RowFor::kRun);
  Printer printer(session.preamble(grid.description()), {"runs", settings.around(metric_headings(grid))});
  const ExecutionContext execution = session.cluster_execution();
  sweep(grid, execution, [&](const FlowResult& row) {
    printer.add(settings.around(grid.scenario(grid.place(row.run)), metric_cells(grid, row.metrics)));
  });
  if (Session::leave_cluster(execution)) printer.finish(notes_on_metrics(grid), profile_tables(grid));
}

// Each result is followed by its interval, which people see only for percentages.
std::vector<Heading> summary_headings(const FlowGrid& grid) {
  std::vector<Heading> headings = {{"replications"}};
  for (const Heading& metric : metric_headings(grid)) {
    Heading interval = metric;
    interval.name += "_ci";
    interval.rounding = Rounding::kNearest;
    interval.label = metric.scale == kPercent ? "±" : "";
    headings.push_back(metric);
    headings.push_back(interval);
  }
  return headings;
}

void print_summary(Session& session, const FlowGrid& grid, const std::optional<Baseline>& baseline) {
  refuse_conflicts(Features({baseline ? Feature::kBaseline : Feature::kSummary})
                       .add(Feature::kShard, session.execution().shard.count > 1));
  const SettingColumns settings(grid, SettingColumns::RowFor::kSetting);
  // Rows wait for their baseline, which may come later; without one they are printed as they come.
  Table table = {"summary", settings.around(summary_headings(grid))};
  Printer printer(session.preamble(grid.description()), table);
  std::vector<Flags> varied;
  std::vector<Values> blocking;
  const ExecutionContext execution = session.cluster_execution();
  sweep_settings(grid, execution, [&](const FlowSummary& summary) {
    Cells row = {summary.runs()};
    for (const auto& column : grid.columns()) {
      const Estimate estimate = summary.estimate(column.value);
      row.insert(row.end(), {estimate.mean, estimate.ci});
    }
    if (!baseline) {
      printer.add(settings.around(summary.scenario, row));
      return;
    }
    table.rows.push_back(settings.around(summary.scenario, row));
    varied.push_back(grid.varied(summary.scenario));
    blocking.push_back(summary[&Metrics::bbp]);
  });
  if (!Session::leave_cluster(execution)) return;
  if (!baseline) {
    printer.finish(notes_on_metrics(grid), profile_tables(grid));
    return;
  }
  add_gains(table, *baseline, varied, blocking, settings.newest_results());
  const std::vector<std::string> on_gain = {"gain is the baseline's bbp minus the row's, paired by seed."};
  Printer(session.preamble(grid.description()), table).finish(on_gain + notes_on_metrics(grid), profile_tables(grid));
}

void run_sweep(Session& session) {
  const Arguments& arguments = session.arguments();
  GridSpec spec = session.with_profiles(session.open_spec());
  std::optional<Baseline> baseline;
  if (arguments.has("baseline")) baseline = add_baseline<FlowGrid>(spec, arguments.text("baseline"));
  const FlowGrid grid(spec);
  session.setup().notices()->give_all(grid.notices_of_idle(session.flags()), NoticeKind::kUnusedSetting);
  if (session.dry_run(grid)) return;
  if (baseline || arguments.is_on("summary")) {
    print_summary(session, grid, baseline);
  } else {
    print_runs(session, grid);
  }
}

void run_merge(Session& session) {
  const Arguments& arguments = session.arguments();
  if (!arguments.has("out")) refuse_flag("out", "it names the folder to merge into, and is needed");
  const std::uint64_t runs = merge_stores(arguments.operands, arguments.text("out"));
  const Table table = {.name = "",
                       .headings = {plain("folder"), plain("shards"), plain("runs")},
                       .rows = {{arguments.text("out"), arguments.operands.size(), runs}}};
  Printer(session.preamble({}), table)
      .finish({"The shards' command, with this folder as --out and without --shard, now prints its results at once."});
}

}  // namespace

Command sweep_command() {
  return {.name = "sweep",
          .summary = "Run a grid: any scenario flag takes a list a,b,c or a range from:to:step",
          .example = "sweep --policy all --load 50:60:5 --paths 5,30 --summary --out runs",
          .flags = {replications_flag(),
                    with_default_value({"summary", "", "one row for each setting, with means and 95% intervals",
                                        "false", FlagKind::kSwitch}),
                    baseline_flag(), needing_own_table(profile_flag()), dry_run_flag(), out_flag(), reuse_flag(),
                    shard_flag()},
          .settings = scenario_flags({}, Stage::kBound),
          .run = run_sweep,
          .logs_progress = true};
}

Command merge_command() {
  return {.name = "merge",
          .summary = "Join the folders of a study's shards",
          .example = "merge part-1 part-2 --out whole",
          .flags = {without_default_value({"DIR", "", "the folders of all shards", "", FlagKind::kFile}),
                    without_default_value({"out", "DIR", "the folder to merge into", "none", FlagKind::kFile})},
          .run = run_merge};
}

}  // namespace eonsim
