#include "report/benchmark_figure.h"

#include <array>

#include "eonsim/formats/networks/embedded.h"
#include "report/blocking_figure.h"

namespace eonsim {

Figure benchmark_figure(const std::vector<RequestSummary>& points) {
  const PoissonScenario& problem = points[0].scenario;
  Table data = {"", {{"curve"}, {"method"}, {"source"}, {"erlang"}, {"blocking"}, {"blocking_ci"}}};
  std::vector<std::string> layers;
  int curves = 0;
  for (const RequestSummary& point : points) {
    if (point.scenario.erlang == problem.erlang) {
      const std::string style = cat(" ls ", curves % 7 + 1, " dt ", curves / 7 % 5 + 1);
      const std::string columns = cat("data using 'erlang':(only(", ++curves, "))");
      layers.push_back(cat(columns, " with lines", style, " title ", gnuplot_text(point.scenario.heuristic)));
      layers.push_back(cat(columns, ":(bar_low(0)):(bar_high(0)) with yerrorbars", style, " pt 0 lw 1 notitle"));
    }
    const Estimate blocking = point.estimate(&PoissonMetrics::blocking);
    data.rows.push_back(
        {curves, point.scenario.heuristic, "eonsim", point.scenario.erlang, blocking.mean, blocking.ci.value_or(0)});
  }
  int symbol = 0;
  for (const std::string& line : split(embedded("benchmark/published.csv"), '\n')) {
    const std::vector<std::string> cells = split(line, ',');
    if (cells[0] != problem.preset || cells[1] != problem.network) continue;
    layers.push_back(cat("data using 'erlang':(only(", ++curves, ")) with points lc rgb '#333333' ps 0.7 pt ",
                         std::array{6, 4, 8, 10, 1, 2, 3}[symbol++ % 7], " title ",
                         gnuplot_text(cat(cells[2], " (", cells[3], ')'))));
    for (const std::string& both : split(cells[4], ' ')) {
      const std::vector<std::string> figures = split(both, ':');
      data.rows.push_back(
          {curves, cells[2], cells[3], to_number<double>(figures[0]), *to_number<double>(figures[1]) / 100, {}});
    }
  }
  return {
      problem.preset + '-' + problem.network,
      "Lines are this run's, with 95% intervals. Symbols are published figures, read off a plot or taken from a table.",
      data, logarithmic_blocking(1e-5) + R"(set yrange [bottom:0.2]
set pointintervalbox 0
set offsets graph 0.02, graph 0.02, 0, 0
set key below font ',11' maxcols 3
set xlabel 'load (Erlang)'
only(k) = column('curve') == k && column('blocking') > 0 ? column('blocking') : NaN
plot )" + join(layers, ", \\\n  "),
      400 + 8 * curves};
}

}  // namespace eonsim
