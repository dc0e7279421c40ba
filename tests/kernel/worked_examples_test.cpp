// Runs on tiny networks whose every decision and result is worked out in the comments. They use the paper's formats:
// a transponder takes 3 slices, a channel takes 1 more as its guard, and up to 600 km a transponder carries 200 Gb/s.
#include <array>
#include <memory>
#include <string>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/setup.h"
#include "helpers.h"

namespace eonsim {
namespace {

// One link of 20 slices, and one flow from node 0 to node 1, which has these rates in successive iterations.
Scenario single_flow(const Scratch& scratch, double km, const std::vector<int>& gbps) {
  std::string rows = "time,from,to,gbps\n";
  for (std::size_t k = 0; k < gbps.size(); ++k) rows += cat(k + 1, ",0,1,", gbps[k], '\n');
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, km}}));
  scenario.traffic = scratch.file("traffic.csv", rows);
  scenario.dcs = 1;
  scenario.slices = 20;
  return scenario;
}

using SliceRanges = std::vector<std::array<int, 2>>;  // the first slice and the width of each channel

SliceRanges channels_at_end(const Scenario& scenario) {
  constexpr int kPair = 1;  // from node 0 to node 1
  FlowRun run = make_run(Setup(), with_defaults(scenario));
  run.advance();
  SliceRanges channels;
  for (const Lightpath& lightpath : run.state().ledger.lightpaths(kPair))
    channels.push_back({lightpath.channel.first, lightpath.channel.width});
  return channels;
}

TEST_CASE("adaptive puts a channel of one transponder at the bottom of the spectrum, and a wider one at the top") {
  const Scratch scratch;
  Scenario narrow = single_flow(scratch, 100, {200, 200});
  narrow.allocator = "adaptive";
  CHECK(channels_at_end(narrow) == SliceRanges{{0, 4}});

  Scenario wide = single_flow(scratch, 100, {300, 300});
  wide.allocator = "adaptive";
  CHECK(channels_at_end(wide) == SliceRanges{{20 - 7, 7}});
}

TEST_CASE("adaptive carries a rise in the cheapest way that it may") {
  // The flow outgrows its channel at slices 0 … 3. In units of the price of a slice, there are three ways:
  // - Moving to 7 slices at the top costs 7, less 1.3 times the 4 that it frees, which is 1.8.
  // - Widening in place costs the 3 slices of a transponder.
  // - Adding a light-path costs at least its 4 slices.
  const Scratch scratch;
  Scenario scenario = single_flow(scratch, 100, {100, 300});
  scenario.allocator = "adaptive";
  CHECK(channels_at_end(scenario) == SliceRanges{{20 - 7, 7}});
  CHECK(simulate(scenario)->moves == 1.0 / 2);
  CHECK(simulate(scenario)->resizes == 0);

  scenario.max_moves = 0;
  CHECK(channels_at_end(scenario) == SliceRanges{{0, 7}});
  CHECK(simulate(scenario)->moves == 0);
  CHECK(simulate(scenario)->resizes == 1.0 / 2);
}

TEST_CASE("resizes counts both widening and trimming, and neither is a setup") {
  // The light-path is set up in iteration 1, and widened in 2. Tidying visits one of the 2 × 2 pairs in each iteration,
  // and this one in iterations 1 and 5. So the second transponder is idle in 3 and 4, and is given back in 5.
  const Scratch scratch;
  Scenario scenario = single_flow(scratch, 100, {100, 300, 100, 100, 100, 100});
  scenario.allocator = "adaptive";
  scenario.max_moves = 0;
  const Metrics metrics = simulate(scenario).value();
  CHECK(metrics.setups == 1.0 / 6);
  CHECK(metrics.resizes == 2.0 / 6);
  CHECK(metrics.transponders == (1 + 2 + 2 + 2 + 1 + 1) / 6.0);
  CHECK(channels_at_end(scenario) == SliceRanges{{0, 4}});
}

TEST_CASE("setups counts new light-paths, and not those that replace another") {
  // TDRSA sets one up in iteration 1, fills it in 2, replaces it in 3, releases it in 4, and sets another up in 5.
  const Scratch scratch;
  const Metrics metrics = simulate(single_flow(scratch, 100, {100, 150, 300, 0, 100})).value();
  CHECK(metrics.setups == 2.0 / 5);
  CHECK(metrics.moves == 1.0 / 5);
  CHECK(metrics.resizes == 0);
  CHECK(metrics.regenerators == 0);
}

// Over this length, the format of 50 Gb/s needs ⌈13,000 / 6300⌉ − 1 = 2 regenerators, and every faster one needs more.
constexpr double kTwoRegeneratorsKm = 13'000;

TEST_CASE("regenerators counts those of every transponder, in the mean over iterations") {
  // 120 Gb/s take three transponders, and TDRSA keeps all three when the rate falls.
  const Scratch scratch;
  const Metrics metrics = simulate(single_flow(scratch, kTwoRegeneratorsKm, {50, 120, 10, 0})).value();
  CHECK(metrics.transponders == (1 + 3 + 3 + 0) / 4.0);
  CHECK(metrics.regenerators == 2 * (1 + 3 + 3 + 0) / 4.0);
}

TEST_CASE("regenerators counts those that arriving requests find in use") {
  const Scratch scratch;
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, kTwoRegeneratorsKm}}));
  scenario.warm_up = 0;
  scenario.replay = scratch.file("replay.csv",
                                 "time,from,to,holding,gbps\n"
                                 "0,0,1,2.5,100\n"  // finds no transponder, and takes 2
                                 "1,0,1,10,50\n"    // finds 2, and takes 1
                                 "2,0,1,10,150\n"   // finds 3, and takes 3
                                 "3,0,1,10,50\n");  // finds 4, as the first request has left
  const PoissonMetrics metrics = simulate_all(std::vector{scenario}, 1).value()[0][0];
  CHECK(metrics.blocking == 0);
  CHECK(metrics.regenerators == 2 * (0 + 2 + 3 + 4) / 4.0);
}

// Clients 3 and 4 each receive 200 Gb/s from DC 0, which is down in iterations 60 … 89. A link has room for one
// transponder in each direction. Lengths are in km.
//
//                  10 ┌─ DC 0 ─┐ 10
//     DC 1 ─── 20 ─── 3 ── 15 ─ 4 ─── 595 ─── DC 2
Scenario outage_of_shared_dc(const Scratch& scratch) {
  std::string rows = "time,from,to,gbps\n";
  for (int t = 1; t <= 100; ++t) {
    for (const int client : {3, 4}) rows += cat(t, ",cloud,", client, ",200\n");
  }
  Scenario scenario;
  scenario.custom_network =
      std::make_shared<Network>(network_of({{0, 3, 10}, {0, 4, 10}, {1, 3, 20}, {3, 4, 15}, {4, 2, 595}}));
  scenario.traffic = scratch.file("traffic.csv", rows);
  scenario.failures = scratch.file("failures.csv", "start,end,kind,from\n60,90,dc,0\n");
  scenario.dc_nodes = "0,1,2";
  scenario.paths = 1;
  scenario.slices = 4;
  scenario.t_start = 50;
  return scenario;
}

TEST_CASE("resilient answers a DC's failure with the one move that carries all traffic") {
  const Scratch scratch;
  Scenario scenario = outage_of_shared_dc(scratch);

  // Left alone, both clients go to DC 1, the nearest, whose link has room for only one of them.
  Run without_policy = Run::start(scenario).value();
  REQUIRE(without_policy.step(60).ok());
  CHECK(without_policy.assignment() == std::vector{-1, -1, -1, 1, 1});
  REQUIRE(without_policy.finish().ok());
  CHECK(without_policy.metrics().outage_unserved == 1.0 / 2);

  // DC 2 can serve client 4. Client 3 is 610 km from it, where 200 Gb/s would take two transponders.
  scenario.policy = "resilient";
  Run run = Run::start(scenario).value();
  REQUIRE(run.step(50).ok());  // the regular try finds nothing to gain
  CHECK(run.assignment() == std::vector{-1, -1, -1, 0, 0});
  REQUIRE(run.step(10).ok());
  CHECK(run.assignment() == std::vector{-1, -1, -1, 1, 2});

  // After the repair, only the client that the policy did not move returns.
  REQUIRE(run.finish().ok());
  CHECK(run.assignment() == std::vector{-1, -1, -1, 0, 2});
  CHECK(run.metrics().relocations == 1);
  CHECK(run.metrics().unserved == 0);
}

}  // namespace
}  // namespace eonsim
