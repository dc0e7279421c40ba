// The command 'network', which shows how a network's file was understood, and can draw or export it.
#include <algorithm>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/formats/networks/networks.h"
#include "eonsim/network/geography.h"
#include "eonsim/setup/networks.h"
#include "report/map.h"

namespace eonsim {
namespace {

// A file's spans are only read for a model of physics, so an export asks for them.
void export_with_spans(Session& session, const std::string& folder) {
  NetworkSpec spec = network_spec_of(session.scenario());
  std::shared_ptr<const Network> network = get_network(session.setup(), spec);
  spec.with_spans = true;
  try {
    network = get_network(session.setup(), spec);
  } catch (const BadInput& error) {
    session.setup().notices()->give(cat("--export: the spans are left out: ", error.what()));
  }
  export_network(*network, folder);
}

Table network_table(const Network& network) {
  std::set<std::pair<int, int>> adjacent;
  double km = 0;
  for (const Link& link : network.links) {
    adjacent.insert(std::minmax(link.from, link.to));
    km += static_cast<double>(link.metres) / 1000;
  }
  const double mean_km = km / static_cast<double>(network.links.size());
  return {.name = "network",
          .headings = {plain("nodes"),
                       {"adjacent_pairs", "adjacent pairs"},
                       plain("components"),
                       with_decimals("mean_km", "mean km", 1),
                       plain("links"),
                       plain("format")},
          .rows = {{network.nodes.size(), adjacent.size(), count_components(network), mean_km, network.links.size(),
                    network.format}}};
}

void run_network(Session& session) {
  const Arguments& arguments = session.arguments();
  const auto network = get_network(session.setup(), network_spec_of(session.scenario()));
  if (arguments.has("plot")) draw_to_file(map_figure(*network, /*roles=*/nullptr), arguments.text("plot"));
  if (arguments.has("export")) export_with_spans(session, arguments.text("export"));

  std::vector<std::string> names;
  for (const Node& node : network->nodes) names.push_back(node.name);
  const Table table = network_table(*network);
  Printer(session.preamble(session.settings()), table).finish({"Nodes: " + join(names, ", ") + "."});
}

}  // namespace

Command network_command() {
  return {.name = "network",
          .summary = "Describe a network as it was read",
          .example = "network --network us26 --plot us26.svg",
          .flags = {without_default_value({"export", "DIR",
                                           "save it as links.csv and cities.csv, and any spans as spans.json", "none",
                                           FlagKind::kFile}),
                    without_default_value(
                        {"plot", "FILE", "draw it as .svg, .pdf or .png, with gnuplot", "none", FlagKind::kFile})},
          .settings = scenario_flags({}, Stage::kNetwork),
          .run = run_network};
}

}  // namespace eonsim
