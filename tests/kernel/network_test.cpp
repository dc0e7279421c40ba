// Candidate paths, their formats, distances, the built-in networks, and the choice of DCs.
#include <numbers>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "eonsim/network/geography.h"
#include "eonsim/network/layout.h"
#include "eonsim/setup/networks.h"
#include "eonsim/setup/setup.h"
#include "helpers.h"
#include "reference/naive_network.h"

namespace eonsim {
namespace {

std::vector<naive::Path> candidates(const PathSet& paths, int from, int to) {
  std::vector<naive::Path> found;
  const int pair = from * paths.nodes + to;
  for (auto path = paths.first_path_of_pair[pair]; path < paths.first_path_of_pair[pair + 1]; ++path)
    found.emplace_back(paths.links(path).begin(), paths.links(path).end());
  return found;
}

PathSet five_paths(const Network& network) { return {Graph(network), {.count = 5}}; }

TEST_CASE("a square has two paths between opposite corners") {
  const auto found = candidates(five_paths(network_of({{0, 1, 9}, {1, 2, 9}, {2, 3, 9}, {3, 0, 9}})), 0, 2);
  CHECK(found == std::vector<naive::Path>{{0, 2}, {7, 5}});
}

TEST_CASE("two triangles with a node in common have four paths") {
  const auto found =
      candidates(five_paths(network_of({{0, 1, 1}, {0, 2, 1}, {1, 2, 1}, {2, 3, 1}, {2, 4, 1}, {3, 4, 1}})), 0, 4);
  CHECK(found == std::vector<naive::Path>{{2, 8}, {0, 4, 8}, {2, 6, 10}, {0, 4, 6, 10}});
}

TEST_CASE("Yen's paths are the first of all simple paths, ties included") {
  Dice dice(1);
  for (int round = 0; round < 60; ++round) {
    const int nodes = dice.between(2, 7);
    Network network = random_network(dice, nodes, nodes + dice.between(0, 6));
    // Some networks get a link without length, and some a node without links.
    if (round % 5 == 0) network.links[0].metres = 0;
    if (round % 7 == 0) network.nodes.push_back({"isolated"});
    const int lambda = dice.pick({1, 3, 10, 1000});
    const PathOrder order = dice.pick({PathOrder::kLength, PathOrder::kHops});
    const PathSet paths(Graph(network), {.count = lambda, .order = order});
    for (int from = 0; from < paths.nodes; ++from) {
      for (int to = 0; to < paths.nodes; ++to)
        REQUIRE(candidates(paths, from, to) == naive::paths(network, from, to, lambda, order));
    }
  }
}

TEST_CASE("a path takes the fastest format of those with the fewest regenerators") {
  for (const auto& [km, gbps, regenerators] : {std::tuple(600.0, 200, 0),
                                               {600.001, 150, 0},
                                               {1200, 150, 0},
                                               {3500, 100, 0},
                                               {6300, 50, 0},
                                               {6301, 100, 1},
                                               {7001, 50, 1}}) {
    const PathSet paths = five_paths(network_of({{0, 1, km}}));
    CHECK(paths.modulation(0).rate == 1000 * gbps);
    CHECK(paths.regenerators_of_path[0] == regenerators);
  }
}

TEST_CASE("a channel is three slices for each transponder, and the guard") {
  const Modulation format = paper_modulations()[1];
  CHECK(format.width(1, 1) == 4);
  CHECK(format.width(100'000, 1) == 4);
  CHECK(format.width(100'001, 0) == 6);
  CHECK(format.capacity(7, 1) == 200'000);
}

TEST_CASE("a layout keeps longer links longer, unfolds a grid, and keeps all nodes apart") {
  const auto length = [](const std::vector<Point>& points, int a, int b) {
    return std::hypot(points[a].x - points[b].x, points[a].y - points[b].y);
  };
  // Each link is drawn as the mean of its own length and the mean length, 200 km.
  const std::vector<Point> line = lay_out_by_lengths(network_of({{0, 1, 100}, {1, 2, 300}}));
  CHECK(length(line, 0, 1) == near(0.75, 0.01));
  CHECK(std::abs(line[0].x - line[2].x) == near(2, 0.01));

  // The long side of this triangle would pass through its third node.
  const std::vector<Point> flat = lay_out_by_lengths(network_of({{0, 1, 100}, {1, 2, 100}, {0, 2, 2000}}));
  CHECK(std::abs(flat[1].y - (flat[0].y + flat[2].y) / 2) > 0.1);

  Network grid;
  for (int node = 0; node < 20; ++node) {
    grid.nodes.push_back({std::to_string(node)});
    if (node % 5 > 0) grid.links.push_back({node - 1, node, 100'000});
    if (node >= 5) grid.links.push_back({node - 5, node, 100'000});
  }
  const Network parts = network_of({{0, 1, 100}, {0, 2, 100}, {0, 3, 100}, {0, 4, 1}, {5, 6, 100}});
  for (const Network& network : {grid, parts}) {
    const std::vector<Point> points = lay_out_by_lengths(network);
    for (int a = 0; a < std::ssize(points); ++a) {
      for (int b = 0; b < a; ++b) CHECK(length(points, a, b) > (network.nodes.size() == 20 ? 0.9 : 0.4));
    }
  }
}

TEST_CASE("distances are great circles of at least 1 km, or else shortest paths") {
  CHECK(great_circle_km({0, 0}, {90, 0}) == near(6371 * std::numbers::pi / 2));
  CHECK(great_circle_km({0, 179.5}, {0, -179.5}) == near(6371 * std::numbers::pi / 180));
  Network network = network_of({{0, 1, 30}, {1, 2, 40}, {0, 2, 99}});
  network.nodes[0].place = network.nodes[1].place = Place{5, 5};
  CHECK(Graph(network).distance_km(0, 1) == 1);
  CHECK(Graph(network).distance_km(0, 2) == 70);
}

TEST_CASE("the built-in networks have their published sizes") {
  for (const auto& [name, nodes, links] :
       {std::tuple("euro28", 28, 41), {"US26", 26, 42}, {"nsfnet", 14, 22}, {"cost239", 11, 26}}) {
    Scenario scenario;
    scenario.network = name;
    const auto network = get_network(Setup(), network_spec_of(scenario));
    CHECK(network->nodes.size() == nodes);
    CHECK(network->links.size() == links);
  }
}

TEST_CASE("Euro28's DCs are the paper's") {
  const auto graph = get_graph(Setup(), network_spec_of(Scenario()));
  std::set<std::string> names;
  for (const int dc : Roles(*graph, 4, "", /*gdp_per_capita=*/false).dcs) names.insert(graph->network().nodes[dc].name);
  CHECK(names == std::set<std::string>{"London", "Paris", "Amsterdam", "Zurich"});
}

TEST_CASE("other DCs go by weight, degree and number, and clients to the nearest that they reach") {
  Network network = network_of({{0, 1, 10}, {1, 2, 10}, {2, 3, 10}, {4, 5, 10}});
  network.nodes[3].gdp_billion_usd = 2;
  const Graph graph(network);
  const Roles roles(graph, 2, "", /*gdp_per_capita=*/false);
  CHECK(roles.dcs == std::vector{1, 3});
  CHECK(roles.home == std::vector{1, -1, 1, -1, -1, -1});
  check_refusal([&] { Roles(graph, 7, "", /*gdp_per_capita=*/false); }, {"--dcs", "6 nodes"});
  check_refusal([&] { Roles(graph, 1, "1,x", /*gdp_per_capita=*/false); }, {"--dc-nodes", "'x'"});
  check_refusal([&] { Roles(graph, 1, "1,1", /*gdp_per_capita=*/false); }, {"--dc-nodes", "twice"});
}

}  // namespace
}  // namespace eonsim
