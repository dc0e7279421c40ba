#include "eonsim/network/roles.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>

#include "eonsim/network/names.h"
#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr std::array<std::string_view, 11> kPaperDcs = {"London",    "Paris",    "Amsterdam", "Zurich",
                                                        "Frankfurt", "Madrid",   "Warsaw",    "Milan",
                                                        "Vienna",    "Brussels", "Copenhagen"};

// Euro28 is known by its nodes, so that a copy read from a file gets the same DCs.
std::vector<int> ranked_hosts(const Graph& graph, const std::vector<double>& weight) {
  const auto& nodes = graph.network().nodes;
  const bool euro28 = nodes.size() == 28 && std::ranges::all_of(kPaperDcs, [&](std::string_view name) {
                        return std::ranges::count(nodes, name, &Node::name) == 1;
                      });
  std::vector<int> ranked(nodes.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::ranges::sort(ranked, {}, [&](int node) {
    const auto listed = euro28 ? std::ranges::find(kPaperDcs, nodes[node].name) - kPaperDcs.begin() : 0;
    return std::tuple(listed, -weight[node], -std::ssize(graph.leaving(node)), node);
  });
  return ranked;
}

}  // namespace

Roles::Roles(const Graph& graph, int count, std::string_view names, bool gdp_per_capita)
    : is_dc(graph.nodes()), home(graph.nodes(), -1) {
  for (const Node& node : graph.network().nodes) {
    weight.push_back(gdp_per_capita ? node.gdp_billion_usd : node.gdp_billion_usd * node.population_millions);
  }
  if (names.empty()) {
    if (count > graph.nodes()) refuse_flag("dcs", count, " DCs are more than the network's ", graph.nodes(), " nodes");
    dcs = ranked_hosts(graph, weight);
    dcs.resize(count);
  } else {
    dcs = NodeNames(graph.network()).of_list(names, "dc-nodes");
  }
  std::ranges::sort(dcs);
  for (const int dc : dcs) {
    if (is_dc[dc]) refuse_flag("dc-nodes", quote(graph.network().nodes[dc].name), " is named twice");
    is_dc[dc] = true;
  }
  for (int node = 0; node < graph.nodes(); ++node) {
    for (const int dc : dcs) {
      if (is_dc[node] || !graph.reaches(node, dc)) continue;
      if (home[node] < 0 || graph.distance_km(node, dc) < graph.distance_km(node, home[node])) home[node] = dc;
    }
  }
}

}  // namespace eonsim
