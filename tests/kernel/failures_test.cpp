#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/network/detours.h"
#include "eonsim/network/disjoint_paths.h"
#include "eonsim/requests/admission/backups.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/setup/setup.h"
#include "eonsim/study/statistics.h"
#include "helpers.h"
#include "reference/naive_network.h"
#include "reference/naive_run.h"

namespace eonsim {
namespace {

// The shortest path from 0 to 3 leaves no second one.
Network trap() { return network_of({{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {0, 2, 3}, {1, 3, 3}}); }

std::int64_t metres_of(const Graph& graph, const std::vector<std::vector<LinkId>>& paths) {
  std::int64_t sum = 0;
  for (const auto& path : paths) {
    for (const LinkId link : path) sum += graph.metres(link);
  }
  return sum;
}

TEST_CASE("the disjoint pair is the shortest of all, traps included") {
  CHECK(metres_of(Graph(trap()), disjoint_pair(Graph(trap()), 0, 3)) == 8000);
  Dice dice(41);
  for (int round = 0; round < 60; ++round) {
    const Graph graph(random_network(dice, 7, dice.between(6, 11)));
    const auto all = naive::paths(graph.network(), 0, 6, INT32_MAX);
    std::set<std::int64_t> sums;
    for (const auto& one : all) {
      for (const auto& other : all) {
        if (!share_link(one, other)) sums.insert(metres_of(graph, {one, other}));
      }
    }
    const auto found = disjoint_pair(graph, 0, 6);
    REQUIRE(metres_of(graph, found) == (sums.empty() ? 0 : *sums.begin()));
    if (found.empty()) continue;
    CHECK(!share_link(found[0], found[1]));
    // All paths are listed by length, so this says that both are paths, and that the shorter comes first.
    CHECK(std::ranges::find(all, found[0]) < std::ranges::find(all, found[1]));
    CHECK(std::ranges::find(all, found[1]) < all.end());
  }
}

PoissonScenario slices_on(Network network, int slices, double erlang, const std::string& protection) {
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(std::move(network));
  std::tie(scenario.bidirectional, scenario.widths, scenario.guard, scenario.paths) = std::tuple(true, "1", 0, 1);
  std::tie(scenario.slices, scenario.erlang, scenario.protection) = std::tuple(slices, erlang, protection);
  std::tie(scenario.warm_up, scenario.requests) = std::tuple(100, 3000);
  return scenario;
}

// Every link is cut at the rate 0.1 and mended at the rate 0.9, whatever its length.
void check_closed_form(const PoissonScenario& scenario, double PoissonMetrics::*metric, double expected,
                       double cuts = 0.1) {
  const Setup setup;
  auto world = std::make_shared<RequestWorld>(*make_world(setup, with_defaults(scenario)));
  world->failures =
      std::make_shared<FailurePlan>(FailurePlan{{}, std::vector(scenario.custom_network->links.size(), cuts), 1 / 0.9});
  world->per_hour = scenario.erlang;  // a request holds for an hour
  Values values;
  for (int seed = 1; seed <= 20; ++seed) {
    RequestRun run(world, seed);
    run.advance();
    values.push_back(run.metrics().*metric);
  }
  const Estimate found = estimate_of(values, 8);  // the eight intervals are to hold together
  CHECK_MESSAGE(std::abs(found.mean - expected) < *found.ci, cat(found.mean, " is not ", expected));
  CHECK(*found.ci < 0.2 * std::min(expected, 1 - expected));
}

TEST_CASE("permanent connections are as available as the closed forms say") {
  const Scratch scratch;
  const auto permanent = [&](Network network, const std::string& protection, const std::string& rows) {
    PoissonScenario scenario = slices_on(std::move(network), 1, 1, protection);
    scenario.replay = scratch.file("replay", "time,from,to,holding,slices\n" + rows);
    std::tie(scenario.resume, scenario.warm_up) = std::tuple(true, 0);
    return scenario;
  };
  const auto availability = &PoissonMetrics::availability;
  check_closed_form(permanent(trap(), "none", "0,0,3,5000,1\n"), availability, 0.729);
  check_closed_form(permanent(trap(), "dedicated", "0,0,3,5000,1\n"), availability, 0.9639);
  check_closed_form(permanent(trap(), "restore", "0,0,3,5000,1\n"), availability, 0.97848);
  PoissonScenario shared =
      permanent(network_of({{0, 1, 1}, {0, 1, 2}, {0, 1, 3}}), "shared", "0,0,1,5000,1\n0,0,1,5000,1\n");
  // The first request works on link 0, with its backup on link 1; the second can only work on link 2, and share that.
  shared.paths = 3;
  check_closed_form(shared, availability, 0.9855);
}

TEST_CASE("requests are dropped and blocked as the closed forms say") {
  const Scratch scratch;
  PoissonScenario line = slices_on(network_of({{0, 1, 1}, {1, 2, 1}, {2, 3, 1}}), 30, 1, "none");
  line.demands = scratch.file("demands", "from,to,gbps\n0,3,1\n");
  check_closed_form(line, &PoissonMetrics::dropped, 0.230769);
  check_closed_form(slices_on(network_of({{0, 1, 1}}), 1, 1, "none"), &PoissonMetrics::blocking, 0.528571);
  check_closed_form(slices_on(network_of({{0, 1, 1}}), 10, 5, "none"), &PoissonMetrics::blocking, 0.113353);
  check_closed_form(slices_on(network_of({{0, 1, 1}, {0, 1, 2}}), 10, 5, "dedicated"), &PoissonMetrics::blocking,
                    0.018385, 0);
}

TEST_CASE("random cuts are in their steady state at a replay's first request, whatever its time") {
  const Scratch scratch;
  PoissonScenario scenario = slices_on(network_of({{0, 1, 1000}}), 1, 1, "none");
  scenario.warm_up = 0;
  scenario.failure_rate = 25'000;
  const double cuts_per_hour = 25'000 * 1000 * 1e-9;
  const double share_down = cuts_per_hour * scenario.repair / (1 + cuts_per_hour * scenario.repair);
  for (const char* time : {"0", "-50", "1700000000"}) {
    scenario.replay = scratch.file("replay", cat("time,from,to,holding,slices\n", time, ",0,1,1,1\n"));
    const auto runs = simulate_all(std::vector{scenario}, 1000).value()[0];
    CHECK(estimate(runs, &PoissonMetrics::blocking).mean == near(share_down, 0.15));
  }
}

// The spectrum holds the light-paths, the backups and the cut links, and nothing else.
void audit_spectrum(const RequestRun& run) {
  const Outages& outages = *run.outages();
  const ConnectionTable& connections = run.plane().connections();
  naive::SliceTable table(run.spectrum().links(), *run.world().band);
  std::map<std::pair<int, int>, std::vector<std::uint32_t>>
      protected_by_slice;  // the working paths behind each slice of a backup
  for (const Slot slot : connections.live(run.time())) {
    const Placement& placement = connections[slot];
    table.set(run.paths().links(placement.path), placement.first, placement.width, true);
    REQUIRE((Recovery::keeps_cut_channels(run.world()) || !outages.is_cut(run.paths().links(placement.path))));
    if (!has_backups(run.world().protection)) continue;
    const Placement& backup = run.plane().admission()->backups()->of_request(connections.number(slot));
    REQUIRE(!share_link(run.paths().links(placement.path), run.paths().links(backup.path)));
    for (const LinkId link : run.paths().links(backup.path)) {
      for (int slice = backup.first; slice < backup.first + backup.width; ++slice) {
        auto& others = protected_by_slice[{link, slice}];
        REQUIRE(std::ranges::none_of(others, [&](std::uint32_t other) {
          return run.world().protection == Protection::kDedicated ||
                 share_link(run.paths().links(other), run.paths().links(placement.path));
        }));
        others.push_back(placement.path);
      }
    }
  }
  for (const auto& [place, others] : protected_by_slice)
    table.set(std::array{static_cast<LinkId>(place.first)}, place.second, 1, true);
  int wrong = 0;
  int used = 0;
  for (int link = 0; link < run.spectrum().links(); ++link) {
    for (int slice = 0; slice < table.slices(); ++slice) {
      wrong += run.spectrum().is_free(link, slice) == (table.is_used(link, slice) || outages.is_cut(link)) ? 1 : 0;
      used += table.is_used(link, slice) ? 1 : 0;
    }
  }
  REQUIRE(std::pair<int, std::int64_t>(wrong, used) == std::pair(0, run.spectrum().used_slices()));
}

TEST_CASE("the spectrum is right through cuts and repairs, and the vector code agrees with single steps") {
  Dice dice(42);
  double dropped = 0;
  std::size_t detours = 0;
  for (int round = 0; round < 16; ++round) {
    PoissonScenario scenario;
    scenario.custom_network = std::make_shared<Network>(random_network(dice, 7, 11));
    scenario.protection = std::array{"none", "restore", "dedicated", "shared"}[round % 4];
    scenario.heuristic = round < 8 ? "first-fit" : dice.pick({"mscl", "adaptive", "random-fit"});
    scenario.physics = round == 9 || round == 12 ? "live" : round == 11 ? "full-load" : "reach";
    std::tie(scenario.resume, scenario.bidirectional) = std::tuple(round / 4 % 2 == 1, dice.pick({false, true}));
    std::tie(scenario.slices, scenario.paths, scenario.erlang) =
        std::tuple(dice.pick({30, 70}), dice.between(1, 4), 40);
    std::tie(scenario.failure_rate, scenario.repair, scenario.warm_up, scenario.requests) =
        std::tuple(1e5, 0.7, 100, 1100);
    scenario = with_defaults(scenario);
    RequestRun run(make_world(Setup(), scenario));
    for (; !run.finished(); run.decide(run.ask_heuristic())) {
      if (run.number() % 25 == 0) audit_spectrum(run);
    }
    dropped += run.metrics().dropped;
    detours += run.paths().first_hop_of_path.size() - run.world().paths->first_hop_of_path.size();
    CHECK((run.metrics().dropped > 0) == (run.metrics().availability < 1 && !scenario.resume));
    for (const std::string& isa : available_isas())
      CHECK(results_of(simulate_all(std::vector{scenario}, 1, {.isa = isa}).value()[0][0]) ==
            results_of(run.metrics()));
  }
  CHECK((dropped > 0.1 && detours > 50));
}

TEST_CASE("no protected request is lost to a single cut, and shared backups take less") {
  Dice dice(43);
  const Scratch scratch;
  for (int round = 0; round < 4; ++round) {
    PoissonScenario scenario;
    scenario.network = round % 2 == 0 ? "nsfnet" : "cost239";
    std::tie(scenario.slices, scenario.paths, scenario.erlang) = std::tuple(100, dice.between(1, 6), 60);
    std::tie(scenario.seed, scenario.bidirectional, scenario.warm_up, scenario.requests) =
        std::tuple(round, round > 1, 0, 1700);
    std::string rows = "start,end,kind,from,to\n";
    const Network network = load_network(scenario).value();
    for (std::size_t k = 0; k < network.links.size(); ++k)
      rows += cat(k + 1, ',', k + 2, ",link,", network.nodes[network.links[k].from].name, ',',
                  network.nodes[network.links[k].to].name, '\n');
    scenario.failures = scratch.file("failures", rows);
    std::vector scenarios(4, scenario);
    for (int k = 0; k < 4; ++k) scenarios[k].protection = std::array{"none", "restore", "dedicated", "shared"}[k];
    const auto runs = simulate_all(scenarios, 1).value();
    CHECK(runs[1][0].dropped < runs[0][0].dropped);
    for (const int k : {2, 3}) CHECK(std::tuple(runs[k][0].dropped, runs[k][0].availability) == std::tuple(0, 1));
    CHECK((runs[3][0].overbuild > 0 && runs[3][0].overbuild < 0.8 * runs[2][0].overbuild));
  }
}

TEST_CASE("the paper's model equals the naive reference through overlapping outages") {
  Dice dice(44);
  const Scratch scratch;
  double lost = 0;
  for (int round = 0; round < 12; ++round) {
    Scenario scenario;
    Network network = random_network(dice, 7, 10);
    for (Link& link : network.links) link.metres += dice.between(0, 9999);  // so that no two detours tie
    scenario.custom_network = std::make_shared<Network>(network);
    std::tie(scenario.dc_nodes, scenario.paths, scenario.slices, scenario.load) =
        std::tuple("0,3,5", dice.pick({1, 2, 6}), 70, dice.pick({2, 9}));
    scenario.iterations = 60;
    std::string rows = "start,end,kind,from,to\n";
    for (int k = 0; k < 6; ++k) {
      const Link& link = scenario.custom_network->links[dice.between(0, 9)];
      const int start = dice.between(0, 50);
      rows += cat(start, ',', start + dice.between(0, 25),
                  k < 3    ? cat(",link,", link.from, ',', link.to)
                  : k == 3 ? cat(",node,", link.from)
                           : cat(",dc,", dice.pick({0, 3, 5})),
                  '\n');
    }
    scenario.failures = scratch.file("failures", rows);
    scenario = fit_to_network(Setup(), with_defaults(scenario));
    const Metrics expected = naive::simulate(scenario, make_world(Setup(), scenario));
    lost += expected.outage_unserved;
    for (const std::string& isa : available_isas()) {
      const Metrics got = simulate(scenario, {.isa = isa}).value();
      CHECK(std::tie(got.bbp, got.unserved, got.outage_unserved) ==
            std::tie(expected.bbp, expected.unserved, expected.outage_unserved));
    }
    // Runs that share a history, with tries at each change, equal those made alone.
    std::vector all(4, scenario);
    for (int k = 0; k < 4; ++k)
      std::tie(all[k].policy, all[k].t_start, all[k].alpha) =
          std::tuple(std::array{"none", "rb/maxr", "static", "resilient"}[k], 10, 20);
    for (Scenario& one : all)
      std::tie(one.allocator, one.forecast) = std::tuple(round % 2 == 0 ? "tdrsa" : "adaptive", "perfect");
    const auto together = simulate_all(all, 1).value();
    for (int k = 0; k < 4; ++k) {
      Run alone = Run::start(all[k]).value();
      REQUIRE((alone.step(17).ok() && alone.finish().ok()));
      CHECK(results_of(alone.metrics()) == results_of(together[k][0]));
    }
  }
  CHECK(lost > 0.5);
}

TEST_CASE("a failed DC's clients return after the repair, unless they were moved; a policy sees both changes") {
  struct Watcher final : Policy {
    std::vector<Move> decide(const Situation& now) const override {
      seen.push_back(
          {now.iteration(), now.after_change() ? 1 : 0, static_cast<int>(now.dcs().size()), now.displaced_from(1)});
      return now.iteration() == 10 ? std::vector<Move>{{2, 4}} : std::vector<Move>();
    }
    mutable std::vector<std::array<int, 4>> seen;
  };
  const Scratch scratch;
  const auto watcher = std::make_shared<Watcher>();
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 10}, {0, 2, 10}, {0, 3, 100}, {3, 4, 100}}));
  std::tie(scenario.dc_nodes, scenario.iterations, scenario.custom_policy) = std::tuple("0,3,4", 30, watcher);
  scenario.failures = scratch.file("failures", "start,end,kind,from\n10,20,dc,0\n");
  scenario.t_start = 10;
  Run run = Run::start(scenario).value();
  REQUIRE(run.step(15).ok());
  CHECK(run.assignment() == std::vector{-1, 3, 4, -1, -1});
  CHECK(!run.relocate({1, 0}).ok());
  REQUIRE(run.finish().ok());
  CHECK(run.assignment() == std::vector{-1, 0, 4, -1, -1});
  CHECK(watcher->seen == std::vector<std::array<int, 4>>{{10, 1, 2, 0}, {20, 1, 3, -1}});
  CHECK(run.metrics().relocations == 1);

  SUBCASE("but none before t_start") {
    watcher->seen.clear();
    scenario.t_start = 11;
    CHECK(simulate(scenario).value().relocations == 0);
    CHECK(watcher->seen == std::vector<std::array<int, 4>>{{20, 1, 3, -1}});
  }
}

}  // namespace
}  // namespace eonsim
