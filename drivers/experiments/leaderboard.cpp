// The kernel defines the benchmark's problems and their grids. This file runs them one by one, each in a folder that
// 'poisson' can open too, and makes the tables and the report.
#include "experiments/leaderboard.h"

#include <algorithm>

#include "cli/console.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/study/benchmark.h"
#include "report/benchmark_figure.h"
#include "report/page.h"

namespace eonsim {
namespace {

Table curves_table() {
  return {.name = "curves",
          .headings = {plain("preset"), plain("network"), plain("heuristic"), plain("erlang"),
                       percent("blocking", "blocking %"), percent("blocking_ci", "±"),
                       percent("bandwidth_blocking", "bandwidth %")}};
}

void add_curves(Table& curves, const BenchmarkProblem& problem, std::span<const RequestSummary> points) {
  for (const RequestSummary& point : points) {
    const Estimate blocking = point.estimate(&PoissonMetrics::blocking);
    curves.rows.push_back({problem.preset, problem.network, point.scenario.heuristic, point.scenario.erlang,
                           blocking.mean, blocking.ci, point.estimate(&PoissonMetrics::bandwidth_blocking).mean});
  }
}

Table ranking_table() {
  return {.name = "ranking",
          .headings = {plain("preset"),
                       plain("network"),
                       plain("heuristic"),
                       with_decimals("target_erlang", "Erlang at 0.1%", 1),
                       with_decimals("target_erlang_ci", "±", 1),
                       {"erlang", "at Erlang"},
                       percent("blocking", "blocking %"),
                       percent("blocking_ci", "±"),
                       with_decimals("seconds_per_request", "µs a request", 2).scaled_by(1e6)}};
}

Cells ranking_row(const BenchmarkProblem& problem, std::span<const RequestSummary> curve) {
  const RequestSummary& usual =
      *std::ranges::find(curve, problem.erlang, [](const RequestSummary& point) { return point.scenario.erlang; });
  const Estimate blocking = usual.estimate(&PoissonMetrics::blocking);
  const Estimate target = load_at_target(curve);
  return {problem.preset,
          problem.network,
          usual.scenario.heuristic,
          target.mean,
          blocking.ci ? Cell(target.ci) : Cell(),
          problem.erlang,
          blocking.mean,
          blocking.ci,
          usual.sum(&PoissonMetrics::seconds) / usual.sum(&PoissonMetrics::requests)};
}

// One problem's part of the ranking. The points are those of each heuristic in turn, at `loads` loads each.
Table rank_heuristics(const BenchmarkProblem& problem, std::span<const RequestSummary> points, std::size_t loads) {
  Table table = ranking_table();
  table.name = cat(problem.preset, '-', problem.network);
  // People see the preset and the network in the section's title.
  table.headings[0].label.clear();
  table.headings[1].label.clear();
  for (std::size_t first = 0; first < points.size(); first += loads)
    table.rows.push_back(ranking_row(problem, points.subspan(first, loads)));
  return table;
}

std::vector<std::string> caveats_of_benchmark() {
  return {std::string("Each run counts 13,000 requests from an empty network, with 50 candidate paths, as the "
                      "published figures do. All methods meet the same requests."),
          std::string("The order of equally good candidates alone moves blocking by up to half. Compare lines with "
                      "symbols only on the published candidates."),
          std::string("The load at 0.1% lies between two loads that were run, on a straight line through the cube "
                      "roots of their blocking. It is empty outside those loads."),
          std::string("repack moves light-paths, which the others may not. It and the two published estimates show "
                      "what might be possible, and are no bounds."),
          std::string("Figures marked 'plot' were read off Doherty et al.'s plot (arXiv 2605.02075), to within 2 to "
                      "4%. Their transformer sees holding times."),
          std::string("Figures marked 'table' are each paper's own agent on its own few paths, as XLRON (commit "
                      "158ef03) lists them for Doherty et al., J. Opt. Commun. Netw. 17(9), 2025.")};
}

void run_leaderboard_command(Session& session) {
  const Arguments& arguments = session.arguments();
  Flags flags;
  for (const FlagHelp& flag : arguments.command->flags) {
    if (arguments.has(flag.name)) flags[flag.name] = arguments.text(flag.name);
  }
  flags["quick"] = arguments.is_on("quick") ? "true" : "false";
  const Section board = run_leaderboard(flags, session.execution(), arguments.command_line,
                                        [&](const std::string& problem) { session.progress().begin(problem); });
  const Preamble preamble = session.preamble(board.settings, board.scenario);
  if (preamble.format == Format::kTable) {
    Printer(preamble, board.tables[1]).finish();
  } else {
    if (preamble.format == Format::kCsv) tell(board.scenario);
    Printer(preamble, board.tables[0]).finish({}, {board.tables[1]});
  }
  tell(arguments.has("out") ? "the report is " + arguments.text("out") + "/report.html"
                            : "with --out DIR, it also writes a report with the curves");
}

}  // namespace

Section run_leaderboard(const Flags& flags, const ExecutionContext& execution, const std::string& command_line,
                        const std::function<void(const std::string&)>& begin) {
  Report report;
  report.quick = flags.at("quick") == "true";
  const std::vector<BenchmarkProblem> problems = benchmark_problems(flags);
  // Bad input in a later problem is refused before the first one runs.
  for (const BenchmarkProblem& problem : problems)
    RequestGrid(benchmark_grid(problem, flags, report.quick, execution.setup)).check(execution.setup);
  const auto lock = execution.folder.empty() ? std::nullopt : std::optional(lock_folder(execution.folder));

  Table curves = curves_table();
  Table ranking = ranking_table();
  for (const BenchmarkProblem& problem : problems) {
    begin(problem.name());
    const RequestGrid grid(benchmark_grid(problem, flags, report.quick, execution.setup));
    ExecutionContext part = execution.part(cat("runs/", problem.preset, '-', problem.network));
    part.command = "poisson";
    const std::vector<RequestSummary> points = run_curves(grid, part, {});
    add_curves(curves, problem, points);
    const Table problem_ranking = rank_heuristics(problem, points, split(grid.spec().flags.at("erlang"), ',').size());
    ranking.rows.insert(ranking.rows.end(), problem_ranking.rows.begin(), problem_ranking.rows.end());
    report.sections.push_back({.title = problem.preset + " on " + problem.network,
                               .tables = {problem_ranking},
                               .figures = {benchmark_figure(points)}});
    for (const char* name : {"heuristic", "seed", "replications"}) report.settings[name] = grid.description().at(name);
  }

  report.title = "The published benchmark, run by eonsim";
  report.lead = cat(report.quick ? "Quick run, not to be quoted. " : "",
                    "Replications: ", report.settings["replications"], ". The candidate paths are ",
                    flags.contains("candidates") ? "those in " + flags.at("candidates") + '.'
                                                 : "eonsim's own (--order cost), and not the published ones.");
  Section board = {.title = "", .scenario = report.lead, .settings = report.settings, .tables = {curves, ranking}};
  if (execution.folder.empty()) return board;
  save_section(board, execution.folder);
  for (const Section& section : report.sections) report.pictures.merge(save_section(section, execution.folder));
  report.caveats = caveats_of_benchmark();
  report.command_line = command_line;
  write_file(execution.folder + "/report.html", html_of(report));
  return board;
}

Command leaderboard_command() {
  return {
      .name = "leaderboard",
      .summary = "Run the field's published benchmark of heuristics, and write a report",
      .example = "leaderboard --quick --out board",
      .flags = {out_flag(), with_default_value({"quick", "", "2 seeds and 3 loads", "false", FlagKind::kSwitch}),
                with_default_value(
                    {"heuristic", "A,B,C", "the heuristics that enter", usual_entrants(), FlagKind::kList}),
                without_default_value({"problems", "PRESET/NETWORK,...", "some of the problems, such as maskrsa/jpn48",
                                       "all eleven", FlagKind::kList}),
                without_default_value({"candidates", "DIR",
                                       "the published paths, as examples/published_routes.py writes them",
                                       "--order cost", FlagKind::kFile}),
                with_default_value({"seed", "NUMBER", "seed of the first replication", "1", FlagKind::kNumber}),
                replications_flag(12)},
      .run = run_leaderboard_command,
      .logs_progress = true};
}

}  // namespace eonsim
