// Our curves and the published figures share one table, in which the column 'curve' tells them apart. The published
// ones come from a file that is built into the program.
#include "report/benchmark_figure.h"

#include <algorithm>
#include <array>
#include <ranges>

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
      // Curves that lie close together are told apart by their dashes.
      constexpr std::array kDashes = {"solid", "(12,6)", "(3,5)", "(14,5,3,5)", "(26,6)", "(10,4,3,4,3,4)"};
      const std::string colour = cat(" ls ", plot.curves % kLineStyles + 1);
      const char* dashes = kDashes[plot.curves % kDashes.size()];
      ++plot.curves;
      const std::string columns = cat("data using 'erlang':(only(", plot.curves, "))");
      plot.layers.push_back(
          cat(columns, " with lines", colour, " dt ", dashes, " title ", gnuplot_text(point.scenario.heuristic)));
      if (has_telling_intervals(point))
        plot.layers.push_back(
            cat(columns, ":(bar_low(0)):(bar_high(0)) with yerrorbars", colour, " pt 0 lw 1 notitle"));
    }
    const Estimate blocking = point.estimate(&PoissonMetrics::blocking);
    plot.data.rows.push_back({plot.curves, point.scenario.heuristic, "eonsim", point.scenario.erlang, blocking.mean,
                              blocking.ci.value_or(0)});
  }
}

// A line of the file ends in its points, each as "erlang:percent".
void add_published_figures(BenchmarkPlot& plot, const PoissonScenario& problem) {
  enum : std::uint8_t { kPreset, kNetwork, kMethod, kSource, kPoints };
  constexpr std::array kPointTypes = {6, 4, 8, 10, 12, 2, 1, 3, 7, 9, 5};
  // A method has the same symbol in every problem, by its first line in the file.
  std::vector<std::string> methods;
  for (const std::string& line : split(embedded("benchmark/published.csv"), '\n') | std::views::drop(1)) {
    const std::vector<std::string> cells = split(line, ',');
    if (cells.size() <= kPoints) continue;
    if (!std::ranges::contains(methods, cells[kMethod])) methods.push_back(cells[kMethod]);
    if (cells[kPreset] != problem.preset || cells[kNetwork] != problem.network) continue;
    const int point_type = kPointTypes.at(std::ranges::find(methods, cells[kMethod]) - methods.begin());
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
  constexpr int kKeyPixelsPerCurve = 18;
  const PoissonScenario& problem = points[0].scenario;
  BenchmarkPlot plot;
  add_own_curves(plot, points);
  add_published_figures(plot, problem);
  add_bound(plot, erlang_bound);
  return {.name = problem.preset + '-' + problem.network,
          .caption = cat("Lines are this run's", has_telling_intervals(points[0]) ? ", with 95% intervals" : "",
                         ". Symbols are published figures, read off a plot or taken from a table. "
                         "No algorithm's curve can pass below the top of the black bar."),
          .data = plot.data,
          .script = logarithmic_blocking(kLeastBlocking) + R"(set yrange [bottom:0.2]
set pointintervalbox 0
set offsets graph 0.02, graph 0.02, 0, 0
set key outside right top Left reverse font ',11' samplen 3
set xlabel 'load (Erlang)'
only(k) = column('curve') == k && column('blocking') > 0 ? column('blocking') : NaN
plot )" + join(plot.layers, ", \\\n  "),
          .height = std::max(kUsualFigureHeight, kKeyPixelsPerCurve * (plot.curves + 5))};
}

}  // namespace eonsim
