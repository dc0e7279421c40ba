// The order of the draws decides which cases the tests try, so a new draw goes last.
#include "reference/samples.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <tuple>

#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/settings/settings.h"

namespace eonsim {

Network network_of(std::initializer_list<std::tuple<int, int, double>> links) {
  Network network;
  for (const auto& [from, to, km] : links) {
    while (std::ssize(network.nodes) <= std::max(from, to))
      network.nodes.push_back({std::to_string(network.nodes.size())});
    network.links.push_back({from, to, std::llround(km * 1000)});
  }
  return network;
}

Network random_network(Dice& dice, int nodes, int links) {
  Network network;
  for (int node = 0; node < nodes; ++node)
    network.nodes.push_back({std::to_string(node), std::nullopt, 1 + 4 * dice.real(), 1 + 9 * dice.real()});
  for (int link = 1; link <= links; ++link) {
    // The first links form a tree, which keeps the network connected.
    const int from = link < nodes ? link : dice.between(1, nodes - 1);
    network.links.push_back({from, dice.between(0, from - 1), dice.pick({150'000, 300'000, 450'000, 1'300'000})});
  }
  return network;
}

Scenario random_scenario(Dice& dice) {
  Scenario scenario;
  const int nodes = dice.between(3, 8);
  scenario.custom_network = std::make_shared<Network>(random_network(dice, nodes, nodes + dice.between(0, 6)));
  scenario.seed = dice.between(0, 1000);
  scenario.dcs = dice.between(1, std::min(nodes, 4));
  scenario.paths = dice.pick({1, 2, 5, 9, 17, 40});
  scenario.slices = dice.pick({7, 24, 40, 64, 65, 100, 130});
  scenario.guard = dice.between(0, 2);
  scenario.load = *scenario.slices * (0.02 + 0.4 * dice.real());
  scenario.iterations = dice.between(40, 160);
  scenario.resolution = dice.pick({1.0, 0.001, 10.0});
  scenario.service_weight = dice.pick({1.0, 5.0});
  scenario.gdp = dice.pick({"total", "per-capita"});
  scenario.policy = all_policies()[dice.between(0, 21)].name;
  scenario.t_start = dice.between(0, 30);
  scenario.alpha = dice.between(1, 25);
  scenario.beta_r = dice.pick({0.0, 0.05, 0.2});
  scenario.beta_t = dice.pick({0.0, 0.05, 0.2});
  scenario.forecast = "perfect";
  scenario.dc_load = dice.pick({"service", "node"});
  return with_defaults(scenario);
}

}  // namespace eonsim
