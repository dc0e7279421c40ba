#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/network/names.h"

namespace eonsim {
namespace {

std::vector<int> chosen_nodes(const Arguments& arguments, const Network& network, const std::string& flag) {
  if (arguments.has(flag)) return {NodeNames(network).of_flag(arguments.text(flag), flag)};
  std::vector<int> all(network.nodes.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

// Pair by pair rather than from a PathSet, so that one pair of a large network comes at once.
void run_paths(Session& session) {
  const Arguments& arguments = session.arguments();
  const Scenario scenario = session.scenario();
  const auto graph = session.inputs().graph(scenario);
  const auto& nodes = graph->network().nodes;
  const std::vector<int> sources = chosen_nodes(arguments, graph->network(), "from");
  const std::vector<int> targets = chosen_nodes(arguments, graph->network(), "to");
  if (sources.size() == 1 && sources == targets) refuse_flag("to", "it names the same node as --from");
  const auto own = session.inputs().routes(scenario);
  if (own && arguments.has("order"))
    refuse_flag("order", "it cannot be combined with --routes, which keep their own order");
  if (!own && sources.size() > 1 && targets.size() > 1) check_path_count(graph->network(), *scenario.paths);
  const auto formats = session.inputs().modulations(scenario, paper_modulations());
  if (scenario.physics == "live")
    refuse_flag("physics", "under live a path has no fixed format; full-load shows its slowest");
  const auto line_system = session.inputs().line_system(scenario, formats);
  const FormatRule rule = {formats, line_system ? line_system->worst_noise : std::span<const double>(),
                           scenario.margin};
  const PathOrder order = path_order(word_flag("order", arguments.text("order", "length"), path_orders()));
  std::vector<Yen> searches;
  searches.reserve(targets.size());
  for (const int target : targets) searches.emplace_back(*graph, target, order, rule);

  Table table = {"paths",
                 {plain("from"),
                  plain("to"),
                  plain("rank"),
                  plain("km"),
                  plain("hops"),
                  plain("nodes"),
                  {"gbps", "Gb/s"},
                  plain("regenerators")}};
  if (line_system) table.headings.push_back({"gsnr_db", "GSNR, dB", 2});
  Printer printer(session.preamble(session.settings()), table);
  for (const int source : sources) {
    for (std::size_t k = 0; k < targets.size(); ++k) {
      std::vector<LinkId> links;
      std::vector<std::uint16_t> hops;
      if (!own) searches[k].find(source, *scenario.paths, links, hops);
      if (const int pair = source * graph->nodes() + targets[k]; own && own->contains(pair)) {
        for (const auto& route : own->at(pair)) {
          links.insert(links.end(), route.begin(), route.end());
          hops.push_back(route.size());
        }
      }
      const int count = std::min(static_cast<int>(hops.size()), *scenario.paths);
      auto link = links.begin();
      for (int rank = 0; rank < count; ++rank) {
        std::string route = nodes[source].name;
        const auto [format, regenerators, gsnr_db, metres] = rule.rate(*graph, {link, link + hops[rank]});
        for (const auto end = link + hops[rank]; link != end; ++link) route += " > " + nodes[graph->head(*link)].name;
        Cells row = {nodes[source].name,
                     nodes[targets[k]].name,
                     rank + 1,
                     static_cast<double>(metres) / 1000,
                     hops[rank],
                     route,
                     format >= 0 ? formats[format].rate / 1000.0 : 0,
                     regenerators};
        if (line_system) row.emplace_back(gsnr_db);
        printer.add(row);
      }
    }
  }
  printer.finish();
}

}  // namespace

Command paths_command() {
  std::vector<FlagHelp> settings = scenario_flags({}, Stage::kPaths);
  settings.push_back(scenario_setting("slices"));
  return {"paths",
          "List the candidate paths, with each one's transponder rate and regenerators",
          "paths --from London --to Rome --paths 3",
          {{"from", "NODE", "only paths from this node", "all"},
           {"to", "NODE", "only paths to this node", "all"},
           {"order", join(path_orders(), "|"), "what paths are ranked by; the paper's model uses length", "length"}},
          settings,
          run_paths};
}

}  // namespace eonsim
