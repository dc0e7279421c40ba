// Grids of runs for Python, as the commands 'sweep' and 'poisson' make them, and the statistics on their results.
// Python gets every run's results, and hands them back to be summed up by the kernel's own rules.
#include <numeric>

#include "cli/profile_tables.h"
#include "cli/progress.h"
#include "eonsim/setup/networks.h"
#include "eonsim/study/baseline.h"
#include "eonsim/study/corrections.h"
#include "eonsim/study/curves.h"
#include "eonsim/study/flow_grid.h"
#include "eonsim/study/signal_quality.h"
#include "eonsim/support/limits.h"
#include "experiments/leaderboard.h"
#include "python/single.h"

namespace eonsim {
namespace {

// A finished study. Its runs go by setting, and then by seed.
struct StudyRuns {
  template <class AnyGrid>
  void add_setting(const AnyGrid& grid, const Task& first, const Flags& stored) {
    const std::vector<std::string> texts = grid.texts(first);
    for (std::size_t k = 0; k < texts.size(); ++k) {
      if (stored.contains(grid.table()[k].name)) settings[grid.table()[k].name].push_back(text_of(texts[k]));
    }
    varied.push_back(grid.varied(grid.scenario_of(first)));
  }

  std::map<std::string, std::vector<nb::str>> settings;  // each flag's text in each setting
  std::vector<Flags> varied;
  std::vector<std::vector<Results>> runs;
  std::vector<std::uint64_t> seeds;
  std::vector<std::string> names;
  std::vector<std::optional<double>> erlang_ci;
  std::vector<std::optional<double>> erlang_bound;
  std::optional<Baseline> baseline;
  std::optional<Table> profile;
};

ExecutionContext execution_of(Context& context, Call& call, Progress& progress, const std::string& command,
                              const Flags& options) {
  return {
      .setup = context.setup(),
      .command = command,
      .folder = options.contains("out") ? options.at("out") : "",
      .reuse = {.folder = options.contains("reuse") ? options.at("reuse") : ""},
      .progress =
          [&](std::uint64_t done, std::uint64_t total) {
            context.folder_accepted();  // a study reports its progress first when its folder is open, before any run
            progress.update(done, total);
          },
      .worked =
          [&](double runs) {
            progress.work(runs);
            call.poll();
          }};
}

// Each column of a table under its name, as a list of text or of numbers. An empty cell is NaN.
using Columns = nb::typed<nb::dict, nb::str, nb::any>;

Columns columns_of(const Table& table) {
  Columns columns;
  for (std::size_t k = 0; k < table.headings.size(); ++k) {
    nb::list cells;
    for (const Cells& row : table.rows) {
      if (const std::string* text = row[k].text()) {
        cells.append(text_of(*text));
      } else {
        cells.append(row[k].number() != nullptr ? *row[k].number() : NAN);
      }
    }
    columns[table.headings[k].name.c_str()] = cells;
  }
  return columns;
}

// The curves, the ranking, and a sentence on what they were run on.
std::tuple<Columns, Columns, nb::str> leaderboard(Context& context, const Flags& flags, const std::string& called) {
  Section board;
  Call call(context);
  call.run_aside([&] {
    Progress progress(/*in_logs=*/false);
    board = run_leaderboard(flags, execution_of(context, call, progress, "leaderboard", flags), called,
                            [&](const std::string& problem) { progress.begin(problem); });
  });
  return {columns_of(board.tables[0]), columns_of(board.tables[1]), text_of(board.scenario)};
}

// `not_reused` is what ReuseSpec bars.
template <class AnyGrid>
StudyRuns study(Context& context, const Flags& flags, const Flags& options, const std::string& command,
                const std::vector<std::tuple<std::string, std::string, std::string>>& not_reused) {
  const auto option = [&](const char* name) { return options.contains(name) ? options.at(name) : ""; };
  StudyRuns made;
  Profiles profiles;
  std::optional<AnyGrid> grid;
  std::vector<Task> firsts;  // each setting's first run
  Call call(context);
  call.run_aside([&] {
    GridSpec spec = {.flags = flags,
                     .replications = number_flag("replications", option("replications"), 1, static_cast<int>(kMaxRuns)),
                     .setup = &context.setup(),
                     .warm_up = warm_up_rule_of(option("out")),
                     .profiles = options.contains("profile") ? &profiles : nullptr};
    if (options.contains("baseline")) made.baseline = add_baseline<AnyGrid>(spec, option("baseline"));
    grid.emplace(spec);
    context.setup().notices()->give_all(grid->notices_of_idle(flags_that_may_be_idle(flags)),
                                        NoticeKind::kUnusedSetting);
    Progress progress(/*in_logs=*/false);
    progress.begin(command);
    ExecutionContext execution = execution_of(context, call, progress, command, options);
    execution.reuse.barred = {not_reused.begin(), not_reused.end()};
    // The runs are kept by setting and load, as a search for a load tries several, of which one counts.
    std::map<std::pair<std::uint64_t, double>, std::vector<Results>> runs;
    const auto keep = [&](const FinishedRun& done) {
      std::vector<Results>& own = runs[{done.task.setting, done.task.load}];
      own.resize(std::max<std::size_t>(own.size(), done.task.seed + 1));
      own[done.task.seed] = done.results;
    };
    if constexpr (std::is_same_v<AnyGrid, RequestGrid>) {
      const StoppingRule stopping = StoppingRule::of(options);
      check_stopping_rule(*grid, execution, stopping, made.baseline.has_value());
      for (const RequestSummary& point : run_curves(*grid, execution, stopping, keep)) {
        firsts.push_back({.setting = firsts.size(), .load = stopping.flags().empty() ? 0 : point.scenario.erlang});
        if (stopping.blocking) made.erlang_ci.push_back(point.erlang_ci);
        if (stopping.blocking && grid->has_column(&PoissonMetrics::blocking_bound))
          made.erlang_bound.push_back(point.erlang_bound);
      }
    } else {
      Study(*grid, execution).run_all(keep);
      while (firsts.size() < grid->settings()) firsts.push_back({.setting = firsts.size()});
    }
    for (const Task& first : firsts) {
      made.runs.push_back(std::move(runs.at({first.setting, first.load})));
      const std::size_t count = made.runs.back().size();
      while (made.seeds.size() < count) made.seeds.push_back(grid->scenario({0, made.seeds.size()}).seed);
    }
  });
  const Flags stored = grid->description();
  for (const Task& first : firsts) made.add_setting(*grid, first, stored);
  made.names = grid->result_names();
  if (grid->is_profiled()) made.profile = profile_table(*grid);
  return made;
}

// A row for each run.
Array<double> results_of(const StudyRuns& made) {
  std::size_t rows = 0;
  for (const auto& runs : made.runs) rows += runs.size();
  Array<double> all = new_array<double>(rows, made.names.size());
  double* next = all.data();
  for (const auto& runs : made.runs) {
    for (const Results& results : runs) next = std::copy_n(results.begin(), made.names.size(), next);
  }
  return all;
}

// The names of the network's nodes, for each setting of the grid.
template <class AnyGrid>
std::vector<Nodes> node_names(const Context& context, const AnyGrid& grid) {
  std::vector<Nodes> names;
  names.reserve(grid.settings());
  for (std::uint64_t setting = 0; setting < grid.settings(); ++setting)
    names.push_back(layout_of(*get_network(context.setup(), network_spec_of(grid.scenario({setting, 0})))).first);
  return names;
}

// A flag's text in its usual spelling.
template <class Settings>
std::string canonical(std::span<const Setting<Settings>> table, const std::string& flag, const std::string& text) {
  Settings scenario;
  find_setting(table, flag).set(scenario, text);
  return find_setting(table, flag).get(scenario);
}

// A mean and the half-width of its interval, for each row and column. NaN stands for none.
using Estimates = std::vector<std::vector<std::pair<double, double>>>;
using RunTable = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

std::pair<double, double> as_pair(const Estimate& estimate) { return {estimate.mean, estimate.ci.value_or(NAN)}; }

// The table has a row for each run and a column for each name. `counts` says how many runs each setting has.
template <class Result>
Estimates summarise(const std::vector<std::string>& names, const RunTable& table,
                    const std::vector<std::size_t>& counts) {
  std::vector<double Result::*> metrics;
  for (const std::string& name : names) {
    const auto column = std::ranges::find(all_columns<Result>(), name, &Column<Result>::name);
    if (column == all_columns<Result>().end()) refuse(quote(name), " is no result of this model");
    metrics.push_back(column->value);
  }
  if (table.shape(1) != names.size() || table.shape(0) != std::reduce(counts.begin(), counts.end()))
    refuse("the columns of the runs have been given another length");
  Estimates estimates;
  const double* next = table.data();
  for (const std::size_t count : counts) {
    Summary<Result> summary(Summary<Result>::KeepBySeed::kFirstResult);
    for (std::size_t run = 0; run < count; ++run) {
      Result result;
      for (const auto metric : metrics) result.*metric = *next++;
      summary.add(result);
    }
    auto& row = estimates.emplace_back();
    for (const auto metric : metrics) row.push_back(as_pair(summary.estimate(metric)));
  }
  return estimates;
}

std::vector<std::pair<double, double>> baseline_gains(const std::string& name, const std::string& value,
                                                      const std::vector<Flags>& settings,
                                                      const std::vector<Values>& values) {
  std::vector<std::pair<double, double>> pairs;
  for (const Estimate& gain : Baseline{.name = name, .value = value}.gains(settings, values).of_setting)
    pairs.push_back(as_pair(gain));
  return pairs;
}

}  // namespace

void bind_studies(nb::module_& module) {
  nb::class_<StudyRuns>(module, "StudyRuns")
      .def_ro("settings", &StudyRuns::settings)
      .def_ro("varied", &StudyRuns::varied)
      .def_ro("seeds", &StudyRuns::seeds)
      .def_ro("names", &StudyRuns::names)
      .def_ro("erlang_ci", &StudyRuns::erlang_ci)
      .def_ro("erlang_bound", &StudyRuns::erlang_bound)
      .def("results", results_of)
      .def("profile",
           [](const StudyRuns& made) { return made.profile ? std::optional(columns_of(*made.profile)) : std::nullopt; })
      .def("counts",
           [](const StudyRuns& made) {
             std::vector<std::size_t> counts(made.runs.size());
             std::ranges::transform(made.runs, counts.begin(), &std::vector<Results>::size);
             return counts;
           })
      .def("baseline", [](const StudyRuns& made) {
        return made.baseline ? std::optional(std::pair(made.baseline->name, made.baseline->value)) : std::nullopt;
      });
  module.def("study_flows", study<FlowGrid>);
  module.def("study_requests", study<RequestGrid>);
  module.def("gsnr", [](Context& context, const Flags& flags, const Flags& options) {
    std::vector<std::tuple<double, double, double, double>> rows;
    Call(context).run_here([&] {
      for (const auto& one :
           signal_quality(context.setup(), with_defaults(scenario_from(scenario_settings(), flags)), options))
        rows.emplace_back(one.freq_thz, one.osnr_ase_db, one.snr_nli_db, one.gsnr_db);
    });
    return rows;
  });
  module.def("studies_in", studies_in);
  module.def("leaderboard", leaderboard);
  module.def("canonical", [](bool of_requests, const std::string& flag, const std::string& text) {
    return of_requests ? canonical(poisson_settings(), flag, text) : canonical(scenario_settings(), flag, text);
  });
  module.def("node_names", [](const Context& context, bool of_requests, const Flags& flags) {
    return of_requests ? node_names(context, RequestGrid({flags})) : node_names(context, FlowGrid({flags}));
  });
  module.def("summarise_flows", summarise<Metrics>);
  module.def("summarise_requests", summarise<PoissonMetrics>);
  module.def("baseline_gains", baseline_gains);
}

}  // namespace eonsim
