// The kernel defines the benchmark's problems and their grids. This file runs them one by one, each in a folder that
// 'poisson' can open too, and makes the tables and the report.
#include "experiments/leaderboard.h"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "cli/console.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/study/benchmark.h"
#include "eonsim/study/load_bound.h"
#include "experiments/overall_ranking.h"
#include "report/benchmark_figure.h"
#include "report/page.h"

namespace eonsim {
namespace {

constexpr const char* kNoteOnBound =
    "The bound is the load that no algorithm can pass at 0.1% blocking, on the same candidates and requests. It "
    "ignores fragmentation, so where requests differ in width, even the best algorithm may stay far below it. A "
    "heuristic has no rank if it does not cross 0.1% between the loads that were run.";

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
                       with_decimals("seconds_per_request", "µs a request", 2).scaled_by(1e6),
                       with_decimals("erlang_bound", "bound", 1).rounded(Rounding::kUp),
                       with_decimals("share_of_bound", "% of bound", 1).scaled_by(kPercent),
                       plain("rank")}};
}

Cells ranking_row(const BenchmarkProblem& problem, std::span<const RequestSummary> curve, double bound) {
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
          usual.sum(&PoissonMetrics::seconds) / usual.sum(&PoissonMetrics::requests),
          bound,
          target.mean / bound};
}

// Appends each row's place by its last cell, highest first. Equal rows share a place, and an empty cell gets none.
void add_ranks(std::vector<Cells>& rows) {
  std::vector<double> shares;
  shares.reserve(rows.size());
  for (const Cells& row : rows) shares.push_back(row.back().number() != nullptr ? *row.back().number() : NAN);
  for (const auto& [row, share] : std::views::zip(rows, shares)) {
    const auto better = std::ranges::count_if(shares, [&](double other) { return other > share; });
    row.push_back(std::isnan(share) ? Cell() : Cell(better + 1));
  }
}

void hide_intervals(Table& table) {
  for (Heading& heading : table.headings) {
    if (heading.name.ends_with("_ci")) heading.label.clear();
  }
}

// People see the best first. Programs get the heuristics in the order in which they were given.
Table best_first(Table ranking) {
  const auto place = [](const Cells& row) { return row.back().number() != nullptr ? *row.back().number() : HUGE_VAL; };
  const auto is_same_problem = [](const Cells& one, const Cells& other) {
    return one[0].value == other[0].value && one[1].value == other[1].value;
  };
  for (auto&& problem : ranking.rows | std::views::chunk_by(is_same_problem))
    std::ranges::stable_sort(problem, {}, place);
  return ranking;
}

// One problem's part of the ranking. The points are those of each heuristic in turn, at `loads` loads each.
Table rank_heuristics(const BenchmarkProblem& problem, std::span<const RequestSummary> points, std::size_t loads,
                      double bound) {
  Table table = ranking_table();
  table.name = cat(problem.preset, '-', problem.network);
  // People see the preset and the network in the section's title.
  table.headings[0].label.clear();
  table.headings[1].label.clear();
  for (std::size_t first = 0; first < points.size(); first += loads)
    table.rows.push_back(ranking_row(problem, points.subspan(first, loads), bound));
  add_ranks(table.rows);
  return table;
}

std::vector<std::string> caveats_of_benchmark() {
  return {std::string("Each run counts 13,000 requests from an empty network, with 50 candidate paths, as the "
                      "published figures do. All methods meet the same requests."),
          std::string("The order of equally good candidates alone moves blocking by up to half. Compare lines with "
                      "symbols only on the published candidates."),
          std::string("The load at 0.1% lies between two loads that were run, on a straight line through the cube "
                      "roots of their blocking. It is empty outside those loads."),
          kNoteOnBound,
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
  if (is_for_people(preamble.format)) {
    Printer(preamble, board.tables[2]).finish({board.notes[0], kNoteOnBound}, {best_first(board.tables[1])});
  } else {
    if (preamble.format == Format::kCsv) tell(board.scenario);
    Printer(preamble, board.tables[0]).finish({}, {board.tables[1], board.tables[2]});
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
    LoadBoundSpec search = load_bound_spec(grid, /*setting=*/0, kBenchmarkBlocking);
    search.first_load = problem.erlang;
    const double bound = load_bound(execution.setup, search, execution.worked);
    Table problem_ranking = rank_heuristics(problem, points, split(grid.spec().flags.at("erlang"), ',').size(), bound);
    if (!has_telling_intervals(points[0])) {
      for (Table* table : {&curves, &ranking, &problem_ranking}) hide_intervals(*table);
    }
    ranking.rows.insert(ranking.rows.end(), problem_ranking.rows.begin(), problem_ranking.rows.end());
    report.sections.push_back({.title = problem.preset + " on " + problem.network,
                               .tables = {best_first(problem_ranking)},
                               .figures = {benchmark_figure(points, bound)}});
    for (const char* name : {"heuristic", "seed", "replications"}) report.settings[name] = grid.description().at(name);
  }

  report.title = "The published benchmark, run by eonsim";
  report.lead = cat(report.quick ? "Quick run, not to be quoted. " : "",
                    "Replications: ", report.settings["replications"], ". The candidate paths are ",
                    flags.contains("candidates") ? "those in " + flags.at("candidates") + '.'
                                                 : "eonsim's own (--order cost), and not the published ones.");
  const Section& overall = report.verdicts.emplace_back(overall_ranking(ranking, problems.size()));
  Section board = {.title = "",
                   .scenario = report.lead,
                   .settings = report.settings,
                   .notes = overall.notes,
                   .tables = {curves, ranking, overall.tables[0]}};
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
