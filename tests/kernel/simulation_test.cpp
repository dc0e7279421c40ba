// Whole runs of the paper's model: against the naive reference, under an audit, and on every instruction set.
#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <numeric>
#include <string>
#include <utility>

#include "eonsim/eonsim.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/setup.h"
#include "helpers.h"
#include "reference/naive_network.h"
#include "reference/naive_run.h"

namespace eonsim {
namespace {

// Rebuilds the spectrum from the light-paths: no overlap, the same slices on all links of a path, nothing left behind.
// Returns what is wrong, if anything.
std::string audit(const FlowWorld& world, const State& state) {
  const Ledger& ledger = state.ledger;
  const PathSet& paths = *world.paths;
  naive::SliceTable table(paths.directed_links, world.spectrum_plan->slices);
  std::int64_t flow = 0;
  std::int64_t carried = 0;
  std::int64_t transponders = 0;
  for (int pair = 0; pair < paths.nodes * paths.nodes; ++pair) {
    Mbps own = 0;
    for (const auto& [channel, capacity, rate] : ledger.lightpaths(pair)) {
      const std::uint32_t path = paths.first_path_of_pair[pair] + channel.path;
      const Modulation& format = paths.modulation(path);
      table.occupy(paths.links(path), channel.first, channel.width);
      if (rate < 1 || rate > capacity ||
          channel.width != capacity / format.rate * format.slices + world.spectrum_plan->guard)
        return "a light-path's size";
      own += rate;
      transponders += capacity / format.rate;
    }
    if (own != ledger.carried(pair) || own > ledger.flow(pair)) return "a pair's carried rate";
    flow += ledger.flow(pair);
    carried += own;
  }
  if (flow != state.latest.flow || carried + state.latest.rejected != flow) return "carried + rejected = f";
  if (transponders != ledger.activity().transponders) return "the count of transponders";
  for (int link = 0; link < paths.directed_links; ++link) {
    for (int slice = 0; slice < world.spectrum_plan->slices; ++slice) {
      if (table.is_used(link, slice) == ledger.spectrum().is_free(link, slice)) return "the spectrum";
    }
  }
  return "";
}

void audit_run(const Scenario& scenario, int every) {
  FlowRun run = make_run(Setup(), with_defaults(scenario));
  while (!run.finished()) {
    run.advance(run.state().t + every);
    REQUIRE(audit(run.world(), run.state()) == "");  // NOLINT(readability-container-size-empty): shows the fault
  }
}

Scenario short_euro28() {
  Scenario scenario;
  scenario.paths = 5;
  scenario.iterations = 160;
  scenario.t_start = 50;
  scenario.alpha = 50;
  scenario.service_weight = 30;
  return scenario;
}

Metrics check_against_reference(const Scenario& scenario) {
  const Metrics expected = naive::simulate(scenario, make_world(Setup(), scenario));
  for (const std::string& isa : available_isas()) {
    CAPTURE(isa);
    const Metrics got = simulate(scenario, {.isa = isa}).value();
    CHECK(got.bbp == expected.bbp);
    CHECK(got.unserved == expected.unserved);
    CHECK(got.blocked_pairs == expected.blocked_pairs);
    CHECK(got.relocations == expected.relocations);
  }
  return expected;
}

TEST_CASE("whole runs equal the naive reference on every instruction set") {
  Dice dice(6);
  int relocating = 0;
  int blocking = 0;
  for (int round = 0; round < 80; ++round) {
    CAPTURE(round);
    const Metrics metrics = check_against_reference(random_scenario(dice));
    if (metrics.relocations > 0) ++relocating;
    if (metrics.bbp > 0) ++blocking;
  }
  CHECK(relocating > 20);
  CHECK(blocking > 40);
}

TEST_CASE("a run whose formats go by signal quality equals the naive reference") {
  Scenario scenario = short_euro28();
  scenario.physics = "full-load";
  CHECK(check_against_reference(with_defaults(scenario)).bbp > 0);
}

TEST_CASE("Euro28, a network too large to rank its links, and a disconnected one equal the naive reference") {
  Scenario scenario = short_euro28();
  scenario.policy = "tb/maxt";
  scenario.forecast = "perfect";
  scenario.beta_t = 0.05;
  scenario.iterations = 60;
  CHECK(check_against_reference(with_defaults(scenario)).relocations == 1);

  Dice dice(7);
  scenario.slices = 24;
  scenario.custom_network = std::make_shared<Network>(random_network(dice, 24, 135));
  CHECK(check_against_reference(with_defaults(scenario)).bbp > 0);

  scenario.dc_nodes = "0,1,3";
  scenario.load = 5;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 300}, {1, 2, 500}, {3, 4, 200}, {6, 7, 900}}));
  CHECK(check_against_reference(with_defaults(scenario)).bbp > 0);
}

TEST_CASE("the invariants hold throughout, for both allocators and our policies") {
  Dice dice(8);
  for (int round = 0; round < 30; ++round) {
    Scenario scenario = random_scenario(dice);
    scenario.allocator = in_turn(std::array{"tdrsa", "adaptive", "adaptive"}, round);
    const bool rehearses = in_turn(std::array{true, false}, round);
    if (rehearses) scenario.policy = dice.pick({"lookahead", "static"});
    audit_run(scenario, 1);
  }
  Scenario scenario = short_euro28();
  audit_run(scenario, 16);
  scenario.allocator = "adaptive";
  audit_run(scenario, 16);
}

TEST_CASE("ARIMA, adaptive and lookahead give the same on every instruction set and thread count") {
  for (const auto& [allocator, policy] : {std::pair("tdrsa", "tb/mint"), {"adaptive", "lookahead"}}) {
    Scenario scenario = short_euro28();
    scenario.network = "nsfnet";
    scenario.dcs = 3;
    scenario.load = 60;
    scenario.iterations = 70;
    scenario.beta_t = 0.01;
    scenario.allocator = allocator;
    scenario.policy = policy;
    const Metrics expected = simulate(scenario, {.threads = 1, .isa = "scalar"}).value();
    CHECK(expected.relocations > 0);
    CHECK(expected.forecasts > 0);
    for (const std::string& isa : available_isas())
      CHECK(results_of(*simulate(scenario, {.threads = 2, .isa = isa})) == results_of(expected));
  }
}

TEST_CASE("adaptive loses less than half of what TDRSA does, and blocks fewer pairs") {
  Scenario scenario;
  const Metrics tdrsa = simulate(scenario).value();
  scenario.allocator = "adaptive";
  const Metrics adaptive = simulate(scenario).value();
  CHECK(adaptive.unserved < tdrsa.unserved / 2);
  CHECK(adaptive.blocked_pairs < tdrsa.blocked_pairs);
}

TEST_CASE("adaptive keeps to its cap on moves") {
  Scenario scenario = short_euro28();
  scenario.allocator = "adaptive";
  for (const int cap : {0, 3}) {
    scenario.max_moves = cap;
    FlowRun run = make_run(Setup(), with_defaults(scenario));
    std::int64_t most = 0;
    while (!run.finished()) {
      const std::int64_t before = run.state().ledger.activity().moves;
      run.advance(run.state().t + 1);
      most = std::max(most, run.state().ledger.activity().moves - before);
    }
    CHECK(most == cap);
  }
}

TEST_CASE("a run that ends before t_start, has one DC, or has no client gives a result") {
  for (const auto& [iterations, dcs] : {std::pair(1, 7), {49, 7}, {60, 1}, {60, 28}}) {
    Scenario scenario = short_euro28();
    scenario.iterations = iterations;
    scenario.dcs = dcs;
    for (const char* policy : {"h/maxt", "lookahead"}) {
      scenario.policy = policy;
      const Metrics metrics = simulate(scenario).value();
      CHECK(metrics.relocations == 0);
      CHECK(metrics.carried_gbps == near(55'000 * (1 - metrics.unserved), 0.01));
    }
  }
}

TEST_CASE("a profile changes no result, and its counts add up") {
  const Scenario scenario = with_defaults(short_euro28());
  Profile profile;
  FlowRun run = make_run(Setup(), scenario, &profile);
  run.advance();
  CHECK(results_of(run.metrics()) == results_of(*simulate(scenario)));
  const auto& [calls, successes] = profile.steps;
  const std::int64_t rejections = profile.no_path + profile.full_link + profile.fragmented;
  CHECK(rejections == run.state().total.blocked_pairs);
  CHECK(calls[0] + profile.increases_within_lightpath == profile.other_increases);
  const std::int64_t rejected_by_allocator = rejections - profile.asleep - profile.woken_in_vain;
  CHECK(calls[0] == std::accumulate(successes.begin(), successes.end(), rejected_by_allocator));
  CHECK(profile.newly_blocked == rejected_by_allocator);
  // The profiled run lets pairs sleep, as any other does.
  CHECK(profile.asleep > rejections * 3 / 4);
  CHECK(profile.full_link > 0);
  CHECK(profile.fragmented > 0);
  CHECK(profile.search.paths_pruned > 0);
}

}  // namespace
}  // namespace eonsim
