// The policies that move clients between DCs: the paper's rules on staged figures, and those that rehearse on tiny
// networks.
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/flows/relocation/catalogue.h"
#include "helpers.h"

namespace eonsim {
namespace {

constexpr std::pair kNoMove(-1, -1);

// DCs 0, 1 and 2. Clients 3 to 8 are at DC 0, and 9 is at DC 1.
struct Staged final : Situation {
  std::vector<int> hosts = {0, 1, 2};
  std::vector<int> assignment = {-1, -1, -1, 0, 0, 0, 0, 0, 0, 1};
  std::vector<double> rejected_of_node = {60, 30, 10, 1, 9, 5, 5, 5, 5, 0};
  std::vector<double> forecast_of_node = {30, 60, 10, 5, 5, 1, 9, 5, 5, 0};
  double rejection_threshold = 0.1;
  double traffic_threshold = 0.1;
  double draw = 0.5;

  int iteration() const override { return 300; }
  bool first_try() const override { return true; }
  double beta_r() const override { return rejection_threshold; }
  double beta_t() const override { return traffic_threshold; }
  double random() const override { return draw; }
  int nodes() const override { return 10; }
  std::span<const int> dcs() const override { return hosts; }
  int dc_of(int node) const override { return assignment[node]; }
  bool reaches(int /*from*/, int /*to*/) const override { return true; }
  std::int64_t path_metres(int from, int to) const override {
    if (from == 7 && to == 2) return 1;  // client 7 is the nearest to DC 2
    if (from == 8 && to == 0) return 9;  // client 8 is the farthest from DC 0
    return 5;
  }
  Routes routes(int /*from*/, int /*to*/) const override { fail("not staged"); }
  double rejected(int node) const override { return rejected_of_node[node]; }
  double forecast(int node) const override { return forecast_of_node[node]; }
  double rehearse(std::span<const Move> /*moves*/) const override { fail("not staged"); }
  double replay(std::span<const Move> /*moves*/) const override { fail("not staged"); }

  // The client and the DC of the policy's move, or kNoMove.
  std::pair<int, int> move_of(std::string_view policy) const {
    const std::vector<Move> moves = find_policy(policy).policy->decide(*this);
    return moves.empty() ? kNoMove : std::pair(moves[0].client, moves[0].dc);
  }
};

TEST_CASE("each client rule picks its own client") {
  const Staged now;
  for (const auto& [policy, client] : {std::pair("rb/minr", 3),
                                       {"rb/maxr", 4},
                                       {"rb/mint", 5},
                                       {"rb/maxt", 6},
                                       {"rb/mind", 7},
                                       {"rb/maxd", 8},
                                       {"rb/rand", 6}}) {
    CHECK(now.move_of(policy) == std::pair(client, 2));
  }
}

TEST_CASE("ties go to the lower node and the first pair, and a DC without clients gives none") {
  Staged now;
  now.rejected_of_node = {60, 10, 10, 5, 5, 5, 5, 5, 5, 5};
  CHECK(now.move_of("rb/maxr") == std::pair(3, 1));
  now.rejected_of_node[2] = 100;
  CHECK(now.move_of("rb/maxr") == kNoMove);
}

TEST_CASE("rb and tb need a difference strictly above their share of the total") {
  Staged now;
  now.rejection_threshold = 0.49;
  now.traffic_threshold = 0.49;
  CHECK(now.move_of("rb/minr") == std::pair(3, 2));
  CHECK(now.move_of("tb/minr") == std::pair(9, 2));
  now.rejection_threshold = 0.5;
  now.traffic_threshold = 0.5;
  CHECK(now.move_of("rb/minr") == kNoMove);
  CHECK(now.move_of("tb/minr") == kNoMove);
}

TEST_CASE("h needs both differences, and weighs them by the thresholds") {
  Staged now;  // ΔR and |ΔQ| are 30 and 30 for DCs 0 and 1, 50 and 20 for 0 and 2, and 20 and 50 for 1 and 2
  now.traffic_threshold = 0.05;
  CHECK(now.move_of("h/minr") == std::pair(3, 2));
  now.traffic_threshold = 0.15;
  CHECK(now.move_of("h/minr") == std::pair(9, 2));
  now.rejection_threshold = 0.25;
  now.traffic_threshold = 0.25;
  CHECK(now.move_of("h/minr") == std::pair(3, 1));
  now.traffic_threshold = 0.3;
  CHECK(now.move_of("h/minr") == kNoMove);
}

TEST_CASE("the paper's tuning table gives the defaults") {
  CHECK(paper_policies().size() == 21);
  const Tuning& best = find_policy("H/Rand").tuning;
  CHECK(best.alpha == 200);
  CHECK(best.beta_r == 0.15);
  CHECK(best.beta_t == 0.2);
  CHECK(find_policy("tb/maxd").tuning.beta_t == 0.55);
  check_refusal([] { find_policy("best"); }, {"--policy", "'best'", "none", "rb/rand", "h/maxd"});
}

// Clients 2 and 3 share DC 0's one thin link, and DC 1 lies idle. From `change` on, their traffic stops.
Scenario crowded_dc(const Scratch& scratch, int change) {
  std::string rows = "time,from,to,gbps\n";
  for (int t = 1; t <= 120; ++t) {
    for (const int client : {2, 3}) rows += cat(t, ",cloud,", client, ',', t < change ? 200 : 0, '\n');
  }
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 2, 10}, {2, 3, 10}, {3, 1, 100}}));
  scenario.traffic = scratch.file(cat(change, ".csv"), rows);
  scenario.dc_nodes = "0,1";
  scenario.slices = 4;
  scenario.policy = "lookahead";
  scenario.t_start = 50;
  scenario.alpha = 50;
  return scenario;
}

std::vector<int> assignment_after_first_try(const Scenario& scenario) {
  Run run = Run::start(scenario).value();
  CHECK(run.step(50).ok());
  return run.assignment();
}

TEST_CASE("lookahead and static move a client to the idle DC, and only once") {
  const Scratch scratch;
  Scenario scenario = crowded_dc(scratch, 999);
  for (const char* policy : {"lookahead", "static"}) {
    scenario.policy = policy;
    CHECK(assignment_after_first_try(scenario) == std::vector{-1, -1, 1, 0});
    CHECK(simulate(scenario)->relocations == 1);
    // One of two equal flows is lost in the 49 iterations before the move.
    CHECK(simulate(scenario)->unserved == near(49.0 / (2 * 120)));
  }
}

TEST_CASE("the future changes lookahead's decision only with perfect forecasts") {
  const Scratch scratch;
  Scenario steady = crowded_dc(scratch, 999);
  Scenario ending = crowded_dc(scratch, 50);
  CHECK(assignment_after_first_try(steady) == assignment_after_first_try(ending));
  steady.forecast = "perfect";
  ending.forecast = "perfect";
  CHECK(assignment_after_first_try(steady) != assignment_after_first_try(ending));
}

}  // namespace
}  // namespace eonsim
