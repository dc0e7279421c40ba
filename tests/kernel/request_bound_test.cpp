// The bounds on blocking and on load, against cases worked by hand, the true optimum and every heuristic.
#include <algorithm>
#include <cmath>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/requests/heuristics/catalogue.h"
#include "eonsim/requests/traffic/arrivals.h"
#include "eonsim/setup/bounds.h"
#include "eonsim/setup/request_world.h"
#include "helpers.h"
#include "reference/exhaustive.h"

namespace eonsim {
namespace {

PoissonScenario bounded_link(int slices) {
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 100}}));
  scenario.bidirectional = true;
  scenario.slices = slices;
  scenario.guard = 0;
  scenario.bound = true;
  return scenario;
}

TEST_CASE("the bound on blocking has the values that were worked by hand") {
  const Scratch scratch;
  // Each request is "arrival,departure,slices".
  const auto blocked = [&](int slices, const std::vector<std::string>& requests, int warm_up = 0) {
    std::string rows = "from,to,time,departure,slices\n";
    for (const std::string& request : requests) rows += "0,1," + request + '\n';
    PoissonScenario scenario = bounded_link(slices);
    scenario.replay = scratch.file("replay.csv", rows);
    scenario.warm_up = warm_up;
    const PoissonMetrics metrics = simulate_all(std::vector{scenario}, 1).value()[0][0];
    return std::lround(metrics.blocking_bound * metrics.requests);
  };
  CHECK(blocked(1, {"0,10,1", "1,2,1", "3,4,1", "5,6,1"}) == 1);
  CHECK(blocked(1, {"0,2,1", "1,3,1", "4,6,1", "5,7,1"}) == 2);
  CHECK(blocked(4, {"0,9,4", "1,9,1", "2,9,1", "3,9,1", "4,9,1"}) == 1);
  CHECK(blocked(4, {"0,9,1", "1,2,4", "3,4,2", "3.5,4,2", "3.75,4,1"}) == 1);  // the true optimum is 2
  CHECK(blocked(1, {"0,10,1", "1,2,1", "3,4,1"}, /*warm_up=*/1) == 0);
  // A departure comes before an arrival at the same time, and a request that stays for no time still needs room.
  CHECK(blocked(1, {"0,0.3,1", "0.3,1,1", "1,1,1", "1,1,1"}) == 0);
  CHECK(blocked(1, {"0,2,1", "1,1,1"}) == 1);
  CHECK(blocked(2, {"0,1,3", "2,3,3", "4,5,2"}) == 2);  // wider than the band
}

// On one link with requests of one slice, the best is to keep those that leave first.
TEST_CASE("on one link the bound is the true optimum, over several batches of requests") {
  PoissonScenario scenario = bounded_link(12);
  scenario.widths = "1";
  scenario.erlang = 11;
  scenario.warm_up = 100;
  scenario.requests = 140'000;
  const Setup setup;
  scenario = with_defaults(setup, scenario);
  const auto world = make_world(setup, scenario);
  Arrivals all(*world);
  all.advance(INT32_MAX);
  std::multiset<double> kept;
  double blocked = 0;
  for (int request = 100; request < all.size(); ++request) {
    kept.erase(kept.begin(), kept.upper_bound(all.times[request]));
    kept.insert(all.times[request] + all.holdings[request]);
    if (kept.size() <= 12) continue;
    kept.erase(std::prev(kept.end()));
    ++blocked;
  }
  CHECK(blocked > 1000);
  CHECK(get_bound(setup, scenario) == blocked / 140'000);
}

PoissonScenario random_bounded_requests(Dice& dice, int nodes) {
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(random_network(dice, nodes, nodes + dice.between(-1, 2)));
  scenario.seed = dice.between(0, 1000);
  scenario.guard = dice.between(0, 1);
  scenario.bidirectional = dice.pick({true, false});
  if (dice.pick({true, false})) {
    scenario.widths = dice.pick({"1", "1,3", "2,4"});
  } else {
    scenario.rates = "40,160";
  }
  scenario.bound = true;
  return scenario;
}

TEST_CASE("on tiny networks, the bound on blocking is never above the true optimum") {
  Dice dice(1);
  int bounds = 0;
  int optima = 0;
  for (int round = 0; round < 150; ++round) {
    CAPTURE(round);
    PoissonScenario scenario = random_bounded_requests(dice, 3);
    scenario.paths = 2;
    scenario.slices = dice.between(5, 7);
    scenario.erlang = dice.between(4, 20);
    scenario.warm_up = dice.pick({0, 2});
    scenario.requests = 9;
    const Setup setup;
    scenario = with_defaults(setup, scenario);
    const int optimum = exhaustive::fewest_blocked(*make_world(setup, scenario));
    const double bound = get_bound(setup, scenario);
    REQUIRE(bound <= optimum / 9.0);
    bounds += static_cast<int>(std::lround(9 * bound));
    optima += optimum;
  }
  CHECK(optima > 100);
  CHECK(bounds > optima / 2);
}

TEST_CASE("no heuristic blocks less than the bound, which they all share") {
  Dice dice(2);
  int binding = 0;
  for (int round = 0; round < 16; ++round) {
    CAPTURE(round);
    PoissonScenario scenario = random_bounded_requests(dice, dice.between(3, 7));
    scenario.paths = dice.pick({1, 3, 12});
    scenario.slices = dice.pick({10, 24});
    scenario.erlang = dice.between(10, 90);
    scenario.warm_up = 50;
    scenario.requests = 300;
    scenario.cores = dice.pick({1, 1, 2});
    scenario.physics = dice.pick({"reach", "reach", "full-load"});
    scenario.protection = dice.pick({"none", "none", "shared"});
    std::vector<PoissonScenario> scenarios;
    for (const NamedHeuristic& heuristic : built_in_heuristics()) {
      scenario.heuristic = heuristic.name;
      if (heuristic.kind != HeuristicKind::kRepack || scenario.protection == "none") scenarios.push_back(scenario);
    }
    const auto runs = simulate_all(scenarios, 1).value();
    for (const std::vector<PoissonMetrics>& own : runs) {
      REQUIRE(own[0].blocking_bound <= own[0].blocking);
      REQUIRE(own[0].blocking_bound == runs[0][0].blocking_bound);
    }
    if (runs[0][0].blocking_bound > 0) ++binding;
  }
  CHECK(binding > 8);
}

// With one slice, first-fit is nearly the best, and blocks exactly the target over a wide range of loads.
TEST_CASE("from the bound on the load up, first-fit blocks more than the target") {
  PoissonScenario scenario = bounded_link(1);
  scenario.bound = false;
  scenario.widths = "1";
  scenario.warm_up = 0;
  scenario.requests = 500;
  for (scenario.seed = 1; scenario.seed <= 8; ++scenario.seed) {
    scenario.erlang = 0.1;
    const double bound = erlang_bound(scenario, 0.02, 1).value();
    for (const double factor : {1.0, 1.01, 1.05, 1.2, 2.0}) {
      scenario.erlang = factor * bound;
      CHECK(simulate_all(std::vector{scenario}, 1).value()[0][0].blocking > 0.02);
    }
  }
}

TEST_CASE("the bound on the load is one at which the bound on blocking has just passed the target") {
  PoissonScenario scenario = bounded_link(20);
  scenario.widths = "1";
  scenario.warm_up = 100;
  scenario.requests = 1000;
  const auto bound_at = [&](double load) {
    PoissonScenario trial = scenario;
    trial.erlang = load;
    return estimate(simulate_all(std::vector{trial}, 2).value()[0], &PoissonMetrics::blocking_bound).mean;
  };
  for (const double start : {2.0, 250.0}) {
    scenario.erlang = start;
    const double load = erlang_bound(scenario, 0.02, 2).value();
    CHECK(bound_at(load) > 0.0201);
    CHECK(bound_at(load / 1.004) < 0.0201);
  }
  CHECK(erlang_bound(scenario, 0, 2).status().message().find("--target-blocking") == 0);

  // So few requests always fit.
  scenario.requests = 20;
  std::string notice;
  CHECK(std::isnan(*erlang_bound(scenario, 0.1, 1, {.notify = [&](const std::string& text) { notice = text; }})));
  CHECK(notice.starts_with("erlang_bound is left empty"));
}

}  // namespace
}  // namespace eonsim
