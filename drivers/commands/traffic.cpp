// The command 'traffic', which prints every flow of every iteration. Rows are printed as they are made, since there may
// be millions.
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
    const auto gbps = [&](int flow) { return frame[flow] / 1000.0; };
    for (int from = 0; from < layout.nodes; ++from) {
      const std::string& name = nodes[from].name;
      for (int to = 0; to < layout.nodes; ++to) {
        if (from != to) printer.add({t, name, nodes[to].name, gbps(from * layout.nodes + to)});
      }
      if (roles.is_dc[from]) continue;
      printer.add({t, name, "cloud", gbps(layout.up(from))});
      printer.add({t, "cloud", name, gbps(layout.down(from))});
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
