// The heuristics that weigh other pairs' routes, mscl and adaptive, against their naive references.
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
  struct Case {
    int nodes;
    int links;
    int paths;
    int slices;
    const char* widths;
    double erlang;
    bool bidirectional;
  };
  const std::vector<Case> cases = {
      {.nodes = 11, .links = 11, .paths = 12, .slices = 20, .widths = "1", .erlang = 90, .bidirectional = true},
      {.nodes = 7, .links = 9, .paths = 12, .slices = 40, .widths = "1:4", .erlang = 60, .bidirectional = true},
      {.nodes = 7, .links = 9, .paths = 12, .slices = 64, .widths = "", .erlang = 40, .bidirectional = false},
      {.nodes = 7, .links = 9, .paths = 12, .slices = 100, .widths = "3,9,20", .erlang = 40, .bidirectional = true},
      {.nodes = 7, .links = 9, .paths = 12, .slices = 130, .widths = "2,35,70", .erlang = 15, .bidirectional = false},
      {.nodes = 7, .links = 9, .paths = 12, .slices = 300, .widths = "50,150,260", .erlang = 8, .bidirectional = true},
      {.nodes = 7, .links = 9, .paths = 1, .slices = 30, .widths = "", .erlang = 25, .bidirectional = false},
  };
  Dice dice(31);
  int blocked = 0;
  int on_later_paths = 0;
  for (const Case& one : cases) {
    PoissonScenario scenario;
    scenario.custom_network = std::make_shared<Network>(random_network(dice, one.nodes, one.links));
    scenario.paths = one.paths;
    scenario.slices = one.slices;
    scenario.widths = one.widths;
    scenario.erlang = one.erlang;
    scenario.bidirectional = one.bidirectional;
    scenario.heuristic = heuristic;
    scenario.warm_up = 0;
    scenario.requests = 200;
    std::vector<RequestRun> runs;
    for (const std::string& isa : available_isas()) runs.emplace_back(make_world(Setup(isa), with_defaults(scenario)));
    while (!runs[0].finished()) {
      const auto chosen = runs[0].ask_heuristic();
      check(runs[0], chosen);
      if (!chosen) ++blocked;
      if (chosen && chosen->path > 0) ++on_later_paths;
      for (RequestRun& run : runs) {
        REQUIRE(parts_of(run.ask_heuristic()) == parts_of(chosen));
        REQUIRE(run.decide(chosen) != Outcome::kDeclined);
      }
    }
  }
  CHECK(blocked > 50);
  CHECK(on_later_paths > 50);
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
