// The bound on unserved traffic: its parts against brute force, and the whole against the true optimum and every
// algorithm.
#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/flows/bound/cheapest_plan.h"
#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/setup/bounds.h"
#include "eonsim/setup/flow_world.h"
#include "helpers.h"
#include "reference/exhaustive.h"

namespace eonsim {
namespace {

Price cost_by_brute_force(std::span<const Modulation> formats, std::span<const PricedPath> paths, int guard,
                          Mbps flow) {
  if (flow <= 0) return 0;
  if (paths.empty()) return kLossPerMbps * flow;
  const Modulation& format = formats[paths[0].format];
  Price least = cost_by_brute_force(formats, paths.subspan(1), guard, flow);
  for (int count = 1; (count - 1) * format.rate < flow; ++count) {
    const Price rent = paths[0].price * (count * format.slices + guard);
    least = std::min(least, rent + cost_by_brute_force(formats, paths.subspan(1), guard, flow - count * format.rate));
  }
  return least;
}

TEST_CASE("a pair's cheapest plan is that of brute force, whatever the rates") {
  Dice dice(1);
  int mixed = 0;
  for (int round = 0; round < 1500; ++round) {
    CAPTURE(round);
    std::vector<Modulation> formats;
    std::vector<PricedPath> paths;
    const int per_gbps = dice.between(0, 280'000);
    for (int format = dice.between(1, 4); format > 0; --format) {
      const Mbps rate = round % 2 == 0 ? dice.between(40'000, 250'000) : 50'000 * dice.between(1, 4);
      const int slices = dice.between(1, 5);
      // The formats are nearly as cheap as each other, which makes the choice hard.
      const Price price = Price{per_gbps} * rate / 1000 / slices * dice.between(95, 105) / 100;
      paths.push_back({.price = price,
                       .path = static_cast<std::uint32_t>(formats.size()),
                       .format = static_cast<int>(formats.size())});
      formats.push_back({.rate = rate, .slices = slices});
    }
    const int guard = dice.between(0, 2);
    const Mbps flow = dice.between(0, 600'000);
    CheapestPlan plan(formats, guard);
    plan.set_paths(paths);
    const Price cost = plan.solve(flow);
    REQUIRE(cost == cost_by_brute_force(formats, paths, guard, flow));
    Price rent = 0;
    Mbps capacity = 0;
    for (const auto [path, width] : plan.rentals()) {
      rent += paths[path].price * width;
      capacity += formats[path].capacity(width, guard);
    }
    REQUIRE(cost == rent + kLossPerMbps * std::max(0, flow - capacity));
    if (plan.rentals().size() > 1) ++mixed;
  }
  CHECK(mixed > 50);
}

TEST_CASE("a search that is cut short gives too little, and never too much") {
  // Every format costs 1 for each Mb/s, and no plan can carry an odd flow without waste.
  std::vector<Modulation> formats;
  std::vector<PricedPath> paths;
  for (int format = 0; format < 8; ++format) {
    formats.push_back({.rate = 1000 + 2 * format, .slices = 1});
    paths.push_back({.price = formats.back().rate, .path = 0, .format = format});
  }
  CheapestPlan plan(formats, /*guard=*/0);
  plan.set_paths(paths);
  const Price cost = plan.solve(1'000'000'001);
  CHECK(cost < 1'000'000'002);
  CHECK(cost >= 1'000'000'000);
}

TEST_CASE("a search of all candidates finds each format's cheapest, which the shortlist then has too") {
  Dice dice(2);
  const PathSet paths(Graph(random_network(dice, 9, 20)), {.count = 25});
  PricedCandidates candidates(paths);
  for (int round = 0; round < 20; ++round) {
    std::vector<Price> prices(paths.directed_links);
    for (Price& price : prices) price = dice.between(0, 1000);
    const auto price_of = [&](std::uint32_t path) {
      Price sum = 0;
      for (const LinkId link : paths.links(path)) sum += prices[link];
      return sum;
    };
    for (int pair = 0; pair < paths.pairs(); ++pair) {
      std::map<int, Price> least;
      for (std::uint32_t path = paths.candidates(pair).first; path < paths.candidates(pair).past; ++path) {
        Price& known = least.emplace(paths.format_of_path[path], INT64_MAX).first->second;
        known = std::min(known, price_of(path));
      }
      bool has_searched_all = false;
      for (const Among among : {Among::kShortlist, Among::kAll, Among::kShortlist}) {
        has_searched_all |= among == Among::kAll;
        std::map<int, Price> found;
        for (const PricedPath& winner : candidates.cheapest(pair, prices, among)) {
          REQUIRE((winner.price == price_of(winner.path) && winner.format == paths.format_of_path[winner.path]));
          REQUIRE(paths.pair_of(winner.path) == pair);
          found[winner.format] = winner.price;
        }
        if (has_searched_all) REQUIRE(found == least);
      }
    }
  }
}

// One iteration of these flows, each as "from,to,gbps".
Scenario with_flows(const Scratch& scratch, const Network& network, int slices, const std::string& flows) {
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network);
  scenario.traffic = scratch.file("traffic.csv", "from,to,gbps\n" + flows);
  scenario.slices = slices;
  scenario.dc_nodes = "1";
  scenario.bound = true;
  return scenario;
}

TEST_CASE("on cases worked by hand, the bound is close to the best of all prices, and never above it") {
  const Scratch scratch;
  const auto check_bound = [](const Scenario& scenario, double total_gbps, double best_gbps) {
    const double gbps = simulate(scenario).value().unserved_bound * total_gbps;
    CHECK(gbps <= best_gbps + 1e-9);
    CHECK(gbps >= 0.97 * best_gbps);
  };
  const Network line = network_of({{0, 1, 100}, {1, 2, 100}});
  check_bound(with_flows(scratch, line, 10, "0,1,1000\n"), 1000, 375);
  check_bound(with_flows(scratch, line, 4, "0,1,200\n0,2,1\n"), 201, 1);
  check_bound(with_flows(scratch, line, 4, "0,1,250\n"), 250, 50);
  Scenario star = with_flows(scratch, network_of({{0, 1, 100}, {0, 2, 200}}), 4, "0,1,200\n0,cloud,150\n");
  star.dc_nodes = "1,2";
  check_bound(star, 350, 150);
  star.policy = "rb/rand";
  check_bound(star, 350, 0);
  // No path joins these two.
  check_bound(with_flows(scratch, network_of({{0, 1, 100}, {2, 3, 100}}), 8, "0,1,100\n0,2,30\n3,cloud,5\n"), 135, 35);
}

TEST_CASE("on tiny networks, the bound is never above the true optimum") {
  const Scratch scratch;
  Dice dice(3);
  double bounds = 0;
  double optima = 0;
  for (int round = 0; round < 120; ++round) {
    CAPTURE(round);
    std::string flows;
    int total_gbps = 0;
    for (const char* ends : {"0,1", "0,2", "3,1", "2,1", "0,cloud", "cloud,3", "3,cloud"}) {
      const int gbps = dice.pick({1, 60, 130, 210, 380});
      flows += cat(ends, ',', gbps, '\n');
      total_gbps += gbps;
    }
    const Network network = random_network(dice, 4, dice.between(3, 5));
    Scenario scenario = with_flows(scratch, network, dice.between(4, 11), flows);
    scenario.dc_nodes = "1,2";
    scenario.paths = 2;
    scenario.guard = dice.between(0, 2);
    scenario.policy = dice.pick({"none", "static"});
    if (round % 2 == 0)
      scenario.modulations = scratch.file("formats.csv", "gbps,slices,reach_km\n37.501,1,4000\n130,2,500\n290,3,200\n");
    if (round % 3 == 0) scenario.reserved = scratch.file("reserved.csv", "from,to,first,count\n0,1,1,2\n");
    const Setup setup;
    scenario = fit_to_network(setup, with_defaults(scenario));
    const auto lost = exhaustive::least_loss(make_world(setup, scenario), scenario.policy != "none");
    const double optimum = static_cast<double>(lost) / (1000.0 * total_gbps);
    const double bound = get_bound(setup, scenario);
    REQUIRE(bound <= optimum);
    bounds += bound;
    optima += optimum;
  }
  CHECK(bounds > 0.7 * optima);
}

TEST_CASE("no allocator under any policy loses less than the bound, which they all share") {
  Dice dice(4);
  int binding = 0;
  for (int round = 0; round < std::ssize(all_policies()); ++round) {
    CAPTURE(round);
    Scenario scenario = random_scenario(dice);
    scenario.iterations = 40;
    scenario.policy = all_policies()[round].name;
    scenario.bands = dice.pick({"C", "C", "C+L"});
    scenario.physics = dice.pick({"reach", "reach", "full-load"});
    scenario.bound = true;
    std::vector<Scenario> scenarios;
    for (const std::string& allocator : allocator_words()) {
      scenario.allocator = allocator;
      scenarios.push_back(scenario);
    }
    const auto runs = simulate_all(scenarios, 1).value();
    for (const std::vector<Metrics>& own : runs) {
      REQUIRE(own[0].unserved_bound <= own[0].unserved);
      REQUIRE(own[0].unserved_bound == runs[0][0].unserved_bound);
    }
    if (runs[0][0].unserved_bound > 0) ++binding;
  }
  CHECK(binding > 10);
}

TEST_CASE("a bound on flows is worked out once for all algorithms, and is the same on any threads") {
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 300}, {1, 2, 500}, {2, 3, 200}, {3, 0, 900}}));
  scenario.dcs = 2;
  scenario.slices = 20;
  scenario.load = 5;
  scenario.iterations = 600;
  scenario.policy = "rb/rand";
  scenario.bound = true;
  const Setup setup;
  const double bound = get_bound(setup, with_defaults(scenario));
  CHECK(bound > 0);
  CHECK(simulate(scenario, {.threads = 1, .isa = "scalar"})->unserved_bound == bound);
  scenario.allocator = "adaptive";
  scenario.policy = "lookahead";
  CHECK(get_bound(setup, with_defaults(scenario), [](double /*runs*/) { FAIL("it was worked out again"); }) == bound);
  scenario.policy = "none";
  CHECK(get_bound(setup, with_defaults(scenario)) > bound);
  CHECK(Run::start(scenario).status().message().find("--bound") == 0);
  scenario.failure_rate = 1;
  CHECK(simulate(scenario).status().message().find("--bound: it cannot be combined with --failures") == 0);
}

}  // namespace
}  // namespace eonsim
