// The heuristics that weigh other pairs' routes.
#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/setup/setup.h"
#include "helpers.h"
#include "reference/naive_heuristics.h"

namespace eonsim {
namespace {

std::tuple<int, int, int> parts_of(const std::optional<Channel>& channel) {
  return channel ? std::tuple(channel->path, channel->first, channel->width) : std::tuple(-1, 0, 0);
}

// Calls `check` with each request of some small, crowded runs, and the choice that all instruction sets agree on.
template <class Check>
void for_each_choice(const std::string& heuristic, const Check& check) {
  Dice dice(31);
  int blocked = 0;
  int detours = 0;
  for (const auto& [slices, widths, erlang] : {std::tuple(20, "1", 90),
                                               {40, "1:4", 60},
                                               {64, "", 40},
                                               {100, "3,9,20", 40},
                                               {130, "2,35,70", 15},
                                               {300, "50,150,260", 8},
                                               {30, "", 25}}) {
    PoissonScenario scenario;
    scenario.custom_network =
        std::make_shared<Network>(random_network(dice, slices == 20 ? 11 : 7, slices == 20 ? 11 : 9));
    std::tie(scenario.slices, scenario.widths, scenario.erlang) = std::tuple(slices, widths, erlang);
    scenario.heuristic = heuristic;
    scenario.bidirectional = slices % 20 == 0;
    scenario.paths = slices == 30 ? 1 : 12;
    scenario.warm_up = 0;
    scenario.requests = 200;
    std::vector<RequestRun> runs;
    for (const std::string& isa : available_isas()) runs.emplace_back(make_world(Setup(isa), with_defaults(scenario)));
    while (!runs[0].finished()) {
      const auto chosen = runs[0].ask_heuristic();
      check(runs[0], chosen);
      blocked += chosen ? 0 : 1;
      detours += chosen && chosen->path > 0 ? 1 : 0;
      for (RequestRun& run : runs) {
        REQUIRE(parts_of(run.ask_heuristic()) == parts_of(chosen));
        REQUIRE(run.decide(chosen) != Outcome::kDeclined);
      }
    }
  }
  CHECK(std::min(blocked, detours) > 50);
}

TEST_CASE("mscl takes the channel that a count of all windows takes") {
  for_each_choice("mscl", [](const RequestRun& run, const std::optional<Channel>& chosen) {
    REQUIRE(parts_of(chosen) == parts_of(naive::mscl(run, std::ranges::max(run.world().demands.widths))));
  });
}

TEST_CASE("adaptive takes a channel as cheap as the naive reference's") {
  naive::Adaptive reference;
  for_each_choice("adaptive", [&](const RequestRun& run, const std::optional<Channel>& chosen) {
    if (run.number() == 0) reference = {};
    reference.hear(run);
    const auto expected = reference.place();
    REQUIRE(chosen.has_value() == expected.has_value());
    if (chosen)
      REQUIRE(std::abs(reference.cost(*chosen) - reference.cost(*expected)) <=
              1e-4 * std::abs(reference.cost(*expected)));
  });
}

TEST_CASE("adaptive blocks less than mscl, and mscl less than first-fit") {
  std::vector<PoissonScenario> scenarios(3);
  for (PoissonScenario& scenario : scenarios) {
    scenario.preset = "maskrsa";
    scenario.order = "cost";
    scenario.paths = 10;
    scenario.erlang = 150;
    scenario.requests = 5000;
  }
  scenarios[1].heuristic = "mscl";
  scenarios[2].heuristic = "adaptive";
  const auto runs = simulate_all(scenarios, 2).value();
  for (const int k : {1, 2})
    CHECK(estimate(runs[k], &PoissonMetrics::blocking).mean <
          0.85 * estimate(runs[k - 1], &PoissonMetrics::blocking).mean);
}

TEST_CASE("mscl refuses requests whose windows it cannot count") {
  PoissonScenario scenario;
  scenario.heuristic = "mscl";
  scenario.slices = 1000;
  scenario.widths = "900";
  CHECK(simulate_all(std::vector{scenario}, 1).status().message().find("more windows") != std::string::npos);
}

}  // namespace
}  // namespace eonsim
