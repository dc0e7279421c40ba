// Our curves and the published figures share one table, in which the column 'curve' tells them apart. The published
// ones come from a file that is built into the program.
#include "report/benchmark_figure.h"

#include <array>

#include "eonsim/formats/networks/embedded.h"
#include "eonsim/study/benchmark.h"
#include "report/blocking_figure.h"

namespace eonsim {
namespace {

// The data of a figure, and the layers of the plot command that draw them.
struct BenchmarkPlot {
  Table data = {"", {{"curve"}, {"method"}, {"source"}, {"erlang"}, {"blocking"}, {"blocking_ci"}}};
  std::vector<std::string> layers;
  int curves = 0;
};

// A heuristic's curve starts at each point that has the first load.
void add_own_curves(BenchmarkPlot& plot, const std::vector<RequestSummary>& points) {
  for (const RequestSummary& point : points) {
    if (point.scenario.erlang == points[0].scenario.erlang) {
      const std::string style = curve_style(plot.curves);
      ++plot.curves;
      const std::string columns = cat("data using 'erlang':(only(", plot.curves, "))");
      plot.layers.push_back(cat(columns, " with lines", style, " title ", gnuplot_text(point.scenario.heuristic)));
      plot.layers.push_back(cat(columns, ":(bar_low(0)):(bar_high(0)) with yerrorbars", style, " pt 0 lw 1 notitle"));
    }
    const Estimate blocking = point.estimate(&PoissonMetrics::blocking);
    plot.data.rows.push_back({plot.curves, point.scenario.heuristic, "eonsim", point.scenario.erlang, blocking.mean,
                              blocking.ci.value_or(0)});
  }
}

// A line of the file ends in its points, each as "erlang:percent".
void add_published_figures(BenchmarkPlot& plot, const PoissonScenario& problem) {
  enum : std::uint8_t { kPreset, kNetwork, kMethod, kSource, kPoints };
  constexpr std::array kPointTypes = {6, 4, 8, 10, 1, 2, 3};
  std::size_t methods = 0;
  for (const std::string& line : split(embedded("benchmark/published.csv"), '\n')) {
    const std::vector<std::string> cells = split(line, ',');
    if (cells[kPreset] != problem.preset || cells[kNetwork] != problem.network) continue;
    const int point_type = kPointTypes[methods % kPointTypes.size()];
    ++methods;
    ++plot.curves;
    plot.layers.push_back(cat("data using 'erlang':(only(", plot.curves, ")) with points lc rgb '#333333' ps 0.7 pt ",
                              point_type, " title ", gnuplot_text(cat(cells[kMethod], " (", cells[kSource], ')'))));
    for (const std::string& point : split(cells[kPoints], ' ')) {
      const std::vector<std::string> figures = split(point, ':');
      plot.data.rows.push_back({plot.curves,
                                cells[kMethod],
                                cells[kSource],
                                to_number<double>(figures[0]),
                                *to_number<double>(figures[1]) / kPercent,
                                {}});
    }
  }
}

// A line from the foot of the figure up to the blocking at which the bound holds.
void add_bound(BenchmarkPlot& plot, double erlang_bound) {
  if (std::isnan(erlang_bound)) return;
  ++plot.curves;
  plot.layers.push_back(cat("data using 'erlang':(only(", plot.curves, ")) with impulses lc rgb '#000000' lw 3 title ",
                            gnuplot_text("bound at 0.1%")));
  plot.data.rows.push_back({plot.curves, "bound", "eonsim", erlang_bound, kBenchmarkBlocking, {}});
}

}  // namespace

Figure benchmark_figure(const std::vector<RequestSummary>& points, double erlang_bound) {
  constexpr double kLeastBlocking = 1e-5;
  constexpr int kKeyPixelsPerCurve = 8;
  const PoissonScenario& problem = points[0].scenario;
  BenchmarkPlot plot;
  add_own_curves(plot, points);
  add_published_figures(plot, problem);
  add_bound(plot, erlang_bound);
  return {.name = problem.preset + '-' + problem.network,
          .caption =
              "Lines are this run's, with 95% intervals. Symbols are published figures, read off a plot or taken from "
              "a table. No algorithm's curve can pass below the top of the black bar.",
          .data = plot.data,
          .script = logarithmic_blocking(kLeastBlocking) + R"(set yrange [bottom:0.2]
set pointintervalbox 0
set offsets graph 0.02, graph 0.02, 0, 0
set key below font ',11' maxcols 3
set xlabel 'load (Erlang)'
only(k) = column('curve') == k && column('blocking') > 0 ? column('blocking') : NaN
plot )" + join(plot.layers, ", \\\n  "),
          .height = kUsualFigureHeight + kKeyPixelsPerCurve * plot.curves};
}

}  // namespace eonsim
