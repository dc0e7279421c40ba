#include <algorithm>
#include <vector>

#include "cli/console.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/poisson_study.h"
#include "report/section.h"

namespace eonsim {
namespace {

PoissonPlan plan_of(const Arguments& arguments) {
  PoissonPlan plan;
  for (const auto& setting : poisson_settings()) {
    if (setting.name != "erlang" && arguments.has(setting.name))
      setting.set(plan.scenario, arguments.text(setting.name));
  }
  plan.loads = number_list("erlang", arguments.text("erlang", exact(plan.scenario.erlang)), 1e-6, 1e7);
  plan.replications = arguments.number("replications", 5, 1, 1'000'000);
  if (arguments.has("precision")) plan.precision = arguments.number("precision", 0.0, 1e-6, 1.0);
  plan.max_requests = arguments.number("max-requests", plan.max_requests, 1.0, 1e15);
  return plan;
}

Figure blocking_figure(const Table& table) {
  return {"poisson", "Blocking against load, with 95% intervals. A triangle is an upper bound: no request was blocked.",
          table,
          R"(set logscale y
set format y '%g'
set offsets graph 0.04, graph 0.04, 0, 0
set key bottom right
set xlabel 'load (Erlang)'
set ylabel 'share blocked'
positive(x) = x > 0 ? x : NaN
plot data using 'erlang':(positive(column('blocking'))) with linespoints ls 1 title 'requests', \
  data using 'erlang':(positive(column('blocking'))):(column('blocking') > column('blocking_ci') ? column('blocking_ci') : 0) with yerrorbars ls 1 notitle, \
  data using 'erlang':(positive(column('bandwidth_blocking'))) with linespoints ls 2 title 'bandwidth', \
  data using 'erlang':'blocking_below' with points ls 3 pt 10 ps 1.2 title 'upper bound')"};
}

void run_requests(Session& session) {
  const PoissonPlan plan = plan_of(session.arguments());
  Section section = {"Poisson requests"};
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
                  {"blocking_below"}}};
  for (const PoissonPoint& point : run_poisson(plan, session.venue())) {
    const Estimate blocking = point.blocking.estimate();
    const Estimate bandwidth = point.bandwidth_blocking.estimate();
    const bool none = blocking.mean == 0;
    // The rule of three: a rate of 3 / n would have shown in 95% of such trials.
    const double bound = std::min(1.0, 3 / point.requests);
    table.rows.push_back({point.erlang, blocking.mean, none ? Cell() : blocking.ci, bandwidth.mean, point.requests,
                          point.seconds, point.spectrum_use.estimate().mean, none ? Cell() : bandwidth.ci,
                          point.blocking.count(), none ? bound : Cell()});
    if (none) {
      table.headings.back() = {"blocking_below", "blocking below", -2};
      section.notes.push_back(cat("At ", point.erlang, " Erlang no request was blocked, so blocking is below ",
                                  table.headings.back().show(bound), " (95% upper bound, for independent requests)."));
    }
    if (plan.precision && !point.within(*plan.precision)) {
      tell(cat("at ", point.erlang, " Erlang, --max-requests was reached before --precision"));
    }
  }
  section.tables = {table};
  section.figures = {blocking_figure(table)};
  Flags settings = plan.description();
  section.scenario =
      cat(settings["network"], ", ", settings["slices"], " slices, guard ", settings["guard"], ", ", settings["paths"],
          " paths by ", settings["order"], ", ", plan.scenario.heuristic, ", preset ", settings["preset"], '.');
  section.settings = settings;
  present(session, section);
}

}  // namespace

Command poisson_command() {
  std::vector<FlagHelp> settings(poisson_settings().begin(), poisson_settings().end());
  settings[0].fallback = "euro28, or nsfnet with the preset";
  return {"poisson",
          "Run the field's usual benchmark: Poisson requests on k shortest paths",
          "poisson --network nsfnet --preset deeprmsa --erlang 150:300:50",
          {replications_flag(),
           {"precision", "SHARE", "add replications until the interval is this narrow, relative to the mean", "none",
            Kind::kNumber},
           {"max-requests", "COUNT", "the most requests that --precision spends on one load", "1e10", Kind::kNumber},
           out_flag()},
          settings,
          run_requests};
}

}  // namespace eonsim
