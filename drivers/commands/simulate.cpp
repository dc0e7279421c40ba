// The command 'simulate', which runs one scenario of the paper's model on several seeds. It can also trace, profile or
// draw the runs.
#include <vector>

#include "cli/profile_tables.h"
#include "cli/result_columns.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "commands/inspect_flows.h"
#include "commands/outputs.h"
#include "eonsim/setup/flow_world.h"
#include "report/spectrum_figure.h"

namespace eonsim {
namespace {

void plot_spectrum(const Session& session, const Scenario& scenario) {
  FlowRun run = make_run(session.setup(), scenario);
  const FlowWorld& world = run.world();
  run.stop_after(session.arguments().number("spectrum-at", world.iterations(), 0, world.iterations()));
  draw_to_file(spectrum_figure(world, run.state(), cat("after iteration ", run.iteration())),
               session.arguments().text("spectrum-plot"), "spectrum-plot");
}

void run_simulate(Session& session) {
  const Arguments& arguments = session.arguments();
  Profiles profiles;
  GridSpec spec = session.spec();
  if (arguments.is_on("profile")) spec.profiles = &profiles;
  const FlowGrid grid(spec);
  check_outputs(arguments, grid);
  Flags settings = grid.description();
  const Scenario first = grid.scenario({0, 0});
  // JSON records the tuning that the policy really uses, which may come from the paper's table.
  for (const char* name : {"alpha", "beta-r", "beta-t"}) settings[name] = scenario_setting(name).get(first);
  const auto allocator_columns = arguments.has("allocator") ? AllocatorColumns::kShown : AllocatorColumns::kHidden;
  Printer printer(session.preamble(settings, describe(grid)),
                  {"runs", std::vector{plain("seed")} + metric_headings(grid, allocator_columns)});
  if (arguments.has("spectrum-plot")) plot_spectrum(session, first);
  Summary<Metrics> summary(Summary<Metrics>::KeepBySeed::kFirstResult);
  const auto add = [&](const FlowResult& row) {
    printer.add(Cells{grid.scenario(grid.place(row.run)).seed} + metric_cells(grid, row.metrics));
    summary.add(row.metrics);
  };

  if (arguments.has("trace")) {
    sweep_with_trace(spec, session.execution(), arguments.text("trace"), add);
  } else {
    sweep(grid, session.execution(), add);
  }
  const std::string means =
      cat("Mean", summary.runs() > 1 ? " and 95% interval" : "", ": bbp ", plus_minus(summary.estimate(&Metrics::bbp)),
          " %, unserved ", plus_minus(summary.estimate(&Metrics::unserved)), " %.");
  printer.finish(std::vector{means} + notes_on_metrics(grid), profile_tables(grid));
}

}  // namespace

Command simulate_command() {
  return {.name = "simulate",
          .summary = "Run one scenario, with a row for each replication",
          .example = "simulate --policy h/rand --paths 5 --replications 10",
          .flags = {replications_flag(),
                    without_default_value({"trace", "FILE",
                                           "write each iteration's rates, spectrum use and relocations as CSV", "none",
                                           FlagKind::kFile}),
                    profile_flag(), spectrum_plot_flag(),
                    without_default_value({"spectrum-at", "ITERATION", "the moment of --spectrum-plot", "the run's end",
                                           FlagKind::kNumber}),
                    out_flag()},
          .settings = scenario_flags({}, Stage::kBound),
          .run = run_simulate};
}

}  // namespace eonsim
