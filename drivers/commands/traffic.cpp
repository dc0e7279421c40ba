#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/formats/tables/recording_builder.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/networks.h"

namespace eonsim {
namespace {

void run_traffic(Session& session) {
  const Scenario scenario = session.scenario();
  const auto graph = get_graph(session.setup(), network_spec_of(scenario));
  check_cloud_is_free(graph->network());
  refuse_conflicts(Features()
                       .add(Feature::kRecordedTraffic, !scenario.traffic.empty())
                       .add(Feature::kServiceWeight, scenario.service_weight != 1));
  const FlowTrafficSpec spec = traffic_spec_of(scenario);
  const Roles roles = *get_roles(session.setup(), spec.roles);
  const auto traffic = make_traffic(session.setup(), spec);
  const FrameLayout& layout = traffic->layout();
  const auto& nodes = graph->network().nodes;

  Printer printer(session.preamble(session.settings()),
                  {"traffic", {plain("time"), plain("from"), plain("to"), plain("gbps")}});
  Aligned<Mbps> frame(layout.size);
  const auto cursor = traffic->cursor();
  for (int t = 1; t <= traffic->iterations(); ++t) {
    cursor->read(t, frame);
    for (int i = 0; i < layout.nodes; ++i) {
      for (int j = 0; j < layout.nodes; ++j) {
        if (i != j) printer.add({t, nodes[i].name, nodes[j].name, frame[i * layout.nodes + j] / 1000.0});
      }
      if (roles.is_dc[i]) continue;
      printer.add({t, nodes[i].name, "cloud", frame[layout.up(i)] / 1000.0});
      printer.add({t, "cloud", nodes[i].name, frame[layout.down(i)] / 1000.0});
    }
  }
  printer.finish();
}

}  // namespace

Command traffic_command() {
  return {.name = "traffic",
          .summary = "Export one seed's traffic, as --traffic reads it",
          .example = "traffic --iterations 100 --seed 3 > traffic.csv",
          .settings = scenario_flags(),
          .run = run_traffic,
          .prints_csv = true};
}

}  // namespace eonsim
