// Unless the user names them, DCs go to the paper's cities on Euro28, and otherwise to the nodes of most weight. Ties
// go to the node with more links, and then to the lower number.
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
bool is_euro28(const std::vector<Node>& nodes) {
  const auto occurs_once = [&](std::string_view name) { return std::ranges::count(nodes, name, &Node::name) == 1; };
  return nodes.size() == 28 && std::ranges::all_of(kPaperDcs, occurs_once);
}

// The lower number wins a tie, as `dcs` is sorted. Returns −1 if the node reaches no DC.
int nearest_dc(const Graph& graph, int node, const std::vector<int>& dcs) {
  int nearest = -1;
  for (const int dc : dcs) {
    if (!graph.reaches(node, dc)) continue;
    if (nearest < 0 || graph.distance_km(node, dc) < graph.distance_km(node, nearest)) nearest = dc;
  }
  return nearest;
}

// All nodes, in the order in which they get a DC.
std::vector<int> ranked_hosts(const Graph& graph, const std::vector<double>& weight) {
  const auto& nodes = graph.network().nodes;
  const bool euro28 = is_euro28(nodes);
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
    if (!is_dc[node]) home[node] = nearest_dc(graph, node, dcs);
  }
}

}  // namespace eonsim
