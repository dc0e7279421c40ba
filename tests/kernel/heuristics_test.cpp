// The heuristics that weigh other pairs' routes, mscl and adaptive, against their naive references.
#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/requests/heuristics/mscl.h"
#include "eonsim/requests/heuristics/mscl_batch.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/setup/setup.h"
#include "helpers.h"
#include "reference/naive_heuristics.h"

namespace eonsim {
namespace {

std::tuple<int, int, int> parts_of(const std::optional<Channel>& channel) {
  return channel ? std::tuple(channel->path, channel->first, channel->width) : std::tuple(-1, 0, 0);
}

// Calls `check` with each request of some small, crowded runs, one for each instruction set, and the choice that they
// agree on.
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
      // These have several blocks of routes, which a shared spectrum doubles, and an odd number of them.
      {.nodes = 25, .links = 32, .paths = 3, .slices = 12, .widths = "1:3", .erlang = 50, .bidirectional = true},
      {.nodes = 17, .links = 22, .paths = 3, .slices = 70, .widths = "2,14", .erlang = 70, .bidirectional = false},
      {.nodes = 17, .links = 22, .paths = 3, .slices = 70, .widths = "2,12", .erlang = 70, .bidirectional = false},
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
      check(runs, chosen);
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

TEST_CASE("both kernels of mscl take the channel that a count of all windows takes") {
  std::vector<std::pair<std::size_t, std::unique_ptr<StatefulHeuristic>>> kernels;  // each with its run's index
  int choices_by_route = 0;
  for_each_choice("mscl", [&](const std::vector<RequestRun>& runs, const std::optional<Channel>& chosen) {
    const int widest = std::ranges::max(runs[0].world().demands.widths);
    const bool suits_both = widest <= MsclByRouteBatch::kWidest;
    if (runs[0].number() == 0) {
      kernels.clear();
      for (std::size_t run = 0; run < runs.size(); ++run) {
        kernels.emplace_back(run, make_mscl_by_slice(runs[run].world(), widest));
        if (suits_both) kernels.emplace_back(run, make_mscl_by_route(runs[run].world(), widest));
      }
    }
    const auto expected = parts_of(naive::mscl(runs[0], widest));
    REQUIRE(parts_of(chosen) == expected);
    for (const auto& [run, kernel] : kernels) REQUIRE(parts_of(kernel->place(runs[run].next())) == expected);
    if (suits_both) ++choices_by_route;
  });
  CHECK(choices_by_route > 1000);
}

// Each kernel's run is forked halfway, and the fork, which starts without the cached rows, goes on.
void check_kernels_agree(const PoissonScenario& scenario) {
  const auto world = make_world(Setup(), with_defaults(scenario));
  const int widest = std::ranges::max(world->demands.widths);
  std::vector<std::vector<double>> results;
  for (const auto make : {make_mscl_by_slice, make_mscl_by_route}) {
    const auto own = std::make_shared<RequestWorld>(*world);
    own->stateful = make(*world, widest);
    RequestRun run(own);
    run.advance(scenario.requests / 2);
    RequestRun fork = run;
    fork.advance();
    CHECK(fork.metrics().blocking > 0);
    results.push_back(results_of(fork.metrics()));
  }
  CHECK(results[0] == results[1]);
}

TEST_CASE("the kernels of mscl agree under detours, backups, noise and several cores, and on many links") {
  PoissonScenario plain;
  plain.heuristic = "mscl";
  plain.network = "nsfnet";
  plain.paths = 2;
  plain.slices = 30;
  plain.erlang = 150;
  plain.warm_up = 0;
  plain.requests = 1500;
  std::vector<PoissonScenario> scenarios(5, plain);
  scenarios[0].failure_rate = 1e5;
  scenarios[0].protection = "restore";
  scenarios[1].protection = "shared";
  scenarios[2].physics = "live";
  scenarios[2].bands = "C+L";
  scenarios[3].cores = 2;
  scenarios[4].network = "jpn48";
  for (const PoissonScenario& scenario : scenarios) check_kernels_agree(scenario);
}

TEST_CASE("adaptive takes a channel as cheap as the naive reference's") {
  naive::Adaptive reference;
  for_each_choice("adaptive", [&](const std::vector<RequestRun>& runs, const std::optional<Channel>& chosen) {
    if (runs[0].number() == 0) reference = {};
    reference.hear(runs[0]);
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

TEST_CASE("mscl refuses a network on which its tables would pass 2 GiB") {
  Dice dice(5);
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(random_network(dice, /*nodes=*/370, /*links=*/700));
  scenario.heuristic = "mscl";
  scenario.paths = 1;
  scenario.slices = 4096;
  scenario.widths = "20";
  CHECK(simulate_all(std::vector{scenario}, 1).status().message().find("MiB for each run") != std::string::npos);
}

TEST_CASE("a fork of mscl or adaptive, which starts without the cached rows, chooses as the original does") {
  for (const char* heuristic : {"mscl", "adaptive"}) {
    PoissonScenario scenario;
    scenario.heuristic = heuristic;
    scenario.slices = 40;
    scenario.paths = 20;
    scenario.erlang = 70;
    scenario.warm_up = 0;
    scenario.requests = 500;
    RequestRun run(make_world(Setup(), with_defaults(scenario)));
    run.advance(250);
    RequestRun fork = run;
    run.advance();
    fork.advance();
    CHECK(run.metrics().blocking > 0);
    CHECK(results_of(fork.metrics()) == results_of(run.metrics()));
  }
}

}  // namespace
}  // namespace eonsim
