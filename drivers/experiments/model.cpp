// The report's section on the model itself: the network, the flows, a forecast and the spectrum, all from one run on
// the first seed.
#include <algorithm>
#include <numeric>
#include <span>
#include <string>

#include "eonsim/flows/forecast/arima.h"
#include "eonsim/flows/traffic/sine_traffic.h"
#include "eonsim/setup/flow_world.h"
#include "experiments/experiments.h"
#include "report/map.h"
#include "report/spectrum_figure.h"

namespace eonsim {
namespace {

Table nodes_table(const FlowWorld& world) {
  const auto& nodes = world.graph->network().nodes;
  const double heaviest = std::ranges::max(world.roles.weight);
  Table table = {"nodes",
                 {plain("node"), plain("role"), {"served_by", "served by"}, with_decimals("weight", "weight", 3)}};
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const int home = world.roles.home[node];
    table.rows.push_back({nodes[node].name, world.roles.is_dc[node] ? "DC" : "client",
                          home >= 0 ? nodes[home].name : "", world.roles.weight[node] / heaviest});
  }
  return table;
}

Figure flows_figure(const FlowWorld& world) {
  const Traffic& traffic = *world.traffic;
  const FrameLayout& layout = traffic.layout();
  const auto* sines = dynamic_cast<const SineTraffic*>(&traffic);
  Table data = {"flows", {{"t"}, {"city_to_city"}, {"dc_to_dc"}, {"dc_to_city"}, {"city_to_dc"}}};
  Aligned<Mbps> frame(layout.size);
  const auto cursor = traffic.cursor();
  constexpr int kMostPoints = 3001;
  const int stride = 1 + traffic.iterations() / kMostPoints;
  for (int t = 1; t <= traffic.iterations(); t += stride) {
    cursor->read(t, frame);
    const auto sum_tbps = [&](int first, int count) {
      return std::accumulate(&frame[first], &frame[first] + count, 0.0) / 1e6;
    };
    // A frame holds the traffic between DCs within that of the pairs, and only the sine model can tell it apart.
    double between_dcs = 0;
    if (sines != nullptr) {
      between_dcs = static_cast<double>(sines->model().dc_pairs.size()) * frame[layout.between_dcs()] / 1e6;
    }
    data.rows.push_back({t, sum_tbps(0, layout.pairs) - between_dcs, between_dcs,
                         sum_tbps(layout.down(0), layout.nodes), sum_tbps(layout.up(0), layout.nodes)});
  }
  return {.name = "flows",
          .caption = "The four flows, each summed over the network. Note the different scales.",
          .data = data,
          .script = R"(unset key
set yrange [0:*]
set autoscale xfix
set ylabel 'Tb/s' offset 1
set multiplot layout 2,2 margins 0.1, 0.97, 0.14, 0.93 spacing 0.13, 0.16
do for [k = 1:4] {
  set title word('"city to city" "DC to DC" "DC to city" "city to DC"', k) offset 0, -0.6
  if (k == 3) { set xlabel 'iteration' }
  plot data using 1:(column(k + 1)) with lines ls k lw 1
})",
          .height = 440};
}

Figure forecast_figure(const FlowWorld& world) {
  constexpr int kMostIterations = 500;
  const int end = std::min(world.iterations(), kMostIterations);
  const int now = std::max(1, end * 3 / 5);  // the forecast starts after this iteration
  const auto series = node_series(*world.traffic, Series::kService, 1, end);
  const auto busiest = std::ranges::max_element(
      series, {}, [](const Values& values) { return std::accumulate(values.begin(), values.end(), 0.0); });
  Values future(end - now);
  const ArimaOrder order = auto_arima(std::span(*busiest).first(now), future);
  Table data = {"forecast", {{"t"}, {"gbps"}, {"forecast_gbps"}}};
  for (int k = 0; k < end; ++k)
    data.rows.push_back({k + 1, (*busiest)[k] / 1000, k < now ? Cell() : std::max(0.0, future[k - now]) / 1000});
  const std::string& name = world.graph->network().nodes[busiest - series.begin()].name;
  return {.name = "forecast",
          .caption = cat("The service traffic of the busiest client, ", name, ", and its forecast by ARIMA(", order.p,
                         ',', order.d, ',', order.q, ") from the first ", now, " iterations."),
          .data = data,
          .script = R"(set xlabel 'iteration'
set ylabel 'Gb/s'
set yrange [0:*]
set key above
plot data using 't':'gbps' with lines ls 1 lw 1.2 title 'what came', data using 't':'forecast_gbps' with lines ls 2 title 'forecast')",
          .height = 300};
}

}  // namespace

Section model_section(const Experiment& experiment) {
  GridSpec spec = experiment.spec({});
  spec.replications = 1;
  const FlowGrid grid(spec);
  FlowRun run = make_run(experiment.execution.setup, grid.scenario({0, 0}));
  run.advance();
  const FlowWorld& world = run.world();
  Section section = section_of("The model", grid);
  section.notes = {
      "Relocation changes only where the flows between clients and DCs go. The smaller their share of the traffic, the "
      "less it can matter."};
  section.figures = {map_figure(world.graph->network(), &world.roles), flows_figure(world), forecast_figure(world),
                     spectrum_figure(world, run.state(), "at the end of a run")};
  section.tables = {nodes_table(world)};
  return section;
}

}  // namespace eonsim
