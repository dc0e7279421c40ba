// Failures in both models: disjoint paths, protection against closed forms, the spectrum through cuts and repairs, and
// the outages of DCs.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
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
  scenario.bidirectional = true;
  scenario.widths = "1";
  scenario.guard = 0;
  scenario.paths = 1;
  scenario.slices = slices;
  scenario.erlang = erlang;
  scenario.protection = protection;
  scenario.warm_up = 100;
  scenario.requests = 3000;
  return scenario;
}

// Every link is cut and mended at these rates an hour, whatever its length.
constexpr double kCutRate = 0.1;
constexpr double kRepairRate = 0.9;
constexpr double kLinkUp = kRepairRate / (kCutRate + kRepairRate);
constexpr double kLinkDown = 1 - kLinkUp;

void check_closed_form(const PoissonScenario& scenario, double PoissonMetrics::* metric, double expected,
                       double cut_rate = kCutRate) {
  const Setup setup;
  auto world = std::make_shared<RequestWorld>(*make_world(setup, with_defaults(scenario)));
  world->failures = std::make_shared<FailurePlan>(FailurePlan{
      .cuts_of_link = std::vector(scenario.custom_network->links.size(), cut_rate), .mean_repair = 1 / kRepairRate});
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
    scenario.resume = true;
    scenario.warm_up = 0;
    return scenario;
  };
  const auto availability = &PoissonMetrics::availability;
  const std::string one_request = "0,0,3,5000,1\n";
  // The shortest path has three links.
  check_closed_form(permanent(trap(), "none", one_request), availability, std::pow(kLinkUp, 3));
  // The two disjoint paths have two links each.
  const double either_path_up = 1 - std::pow(1 - kLinkUp * kLinkUp, 2);
  check_closed_form(permanent(trap(), "dedicated", one_request), availability, either_path_up);
  // Restoration takes any path. While link 1–2 is up, one link at each end is enough.
  const double both_ends_up = std::pow(1 - kLinkDown * kLinkDown, 2);
  check_closed_form(permanent(trap(), "restore", one_request), availability,
                    kLinkUp * both_ends_up + kLinkDown * either_path_up);

  PoissonScenario shared =
      permanent(network_of({{0, 1, 1}, {0, 1, 2}, {0, 1, 3}}), "shared", "0,0,1,5000,1\n0,0,1,5000,1\n");
  // The first request works on link 0, with its backup on link 1; the second can only work on link 2, and share that.
  shared.paths = 3;
  // A request whose link is down needs the backup's link up. If the other's link is down too, it wins half the time.
  check_closed_form(shared, availability, kLinkUp + kLinkDown * kLinkUp * (kLinkUp + kLinkDown / 2));
}

// The blocking of one link that is cut and mended, where a cut ends all requests and a request holds for an hour. While
// the link is up, let p(n) be the probability of n requests. The flows between n and n + 1 then balance as
// erlang · p(n) = (n + 1) · p(n + 1) + kCutRate · (p(n + 1) + … + p(slices)).
double blocking_with_cuts(int slices, double erlang) {
  double weight = 1;  // p(n) / p(slices)
  double weights = 1;
  for (int n = slices - 1; n >= 0; --n) {
    weight = ((n + 1) * weight + kCutRate * weights) / erlang;
    weights += weight;
  }
  return kLinkDown + kLinkUp / weights;
}

TEST_CASE("requests are dropped and blocked as the closed forms say") {
  const Scratch scratch;
  PoissonScenario line = slices_on(network_of({{0, 1, 1}, {1, 2, 1}, {2, 3, 1}}), 30, 1, "none");
  line.demands = scratch.file("demands", "from,to,gbps\n0,3,1\n");
  // The cuts of three links race against a departure at the rate 1.
  check_closed_form(line, &PoissonMetrics::dropped, 3 * kCutRate / (3 * kCutRate + 1));
  check_closed_form(slices_on(network_of({{0, 1, 1}}), 1, 1, "none"), &PoissonMetrics::blocking,
                    blocking_with_cuts(1, 1));
  check_closed_form(slices_on(network_of({{0, 1, 1}}), 10, 5, "none"), &PoissonMetrics::blocking,
                    blocking_with_cuts(10, 5));
  check_closed_form(slices_on(network_of({{0, 1, 1}, {0, 1, 2}}), 10, 5, "dedicated"), &PoissonMetrics::blocking,
                    erlang_b(10, 5), /*cut_rate=*/0);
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
  naive::SliceTable table(run.spectrum().links(), *run.world().spectrum_plan);
  // The working paths whose backups hold each link and slice.
  std::map<std::pair<int, int>, std::vector<std::uint32_t>> protected_by_slice;
  for (const Slot slot : connections.live(run.time())) {
    const Placement& placement = connections[slot];
    table.occupy(run.paths().links(placement.path), placement.first, placement.width);
    if (!Recovery::keeps_cut_channels(run.world())) REQUIRE(!outages.is_cut(run.paths().links(placement.path)));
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
    table.occupy(std::array{static_cast<LinkId>(place.first)}, place.second, 1);
  int wrong = 0;
  int used = 0;
  for (int link = 0; link < run.spectrum().links(); ++link) {
    for (int slice = 0; slice < table.slices(); ++slice) {
      const bool should_be_free = !table.is_used(link, slice) && !outages.is_cut(link);
      if (run.spectrum().is_free(link, slice) != should_be_free) ++wrong;
      if (table.is_used(link, slice)) ++used;
    }
  }
  REQUIRE(wrong == 0);
  REQUIRE(used == run.spectrum().used_slices());
}

TEST_CASE("the spectrum is right through cuts and repairs, and the vector code agrees with single steps") {
  struct Case {
    const char* protection;
    bool resume = false;
    bool draws_heuristic = false;
    const char* physics = "reach";
  };
  const std::vector<Case> cases = {
      {.protection = "none"},
      {.protection = "restore"},
      {.protection = "dedicated"},
      {.protection = "shared"},
      {.protection = "none", .resume = true},
      {.protection = "restore", .resume = true},
      {.protection = "dedicated", .resume = true},
      {.protection = "shared", .resume = true},
      {.protection = "none", .draws_heuristic = true},
      {.protection = "restore", .draws_heuristic = true, .physics = "live"},
      {.protection = "dedicated", .draws_heuristic = true},
      {.protection = "shared", .draws_heuristic = true, .physics = "full-load"},
      {.protection = "none", .resume = true, .draws_heuristic = true, .physics = "live"},
      {.protection = "restore", .resume = true, .draws_heuristic = true},
      {.protection = "dedicated", .resume = true, .draws_heuristic = true},
      {.protection = "shared", .resume = true, .draws_heuristic = true},
  };
  Dice dice(42);
  double dropped = 0;
  std::size_t detours = 0;
  for (const Case& one : cases) {
    PoissonScenario scenario;
    scenario.custom_network = std::make_shared<Network>(random_network(dice, 7, 11));
    scenario.protection = one.protection;
    scenario.resume = one.resume;
    scenario.physics = one.physics;
    if (one.draws_heuristic) scenario.heuristic = dice.pick({"mscl", "adaptive", "random-fit"});
    scenario.bidirectional = dice.pick({false, true});
    scenario.paths = dice.between(1, 4);
    scenario.slices = dice.pick({30, 70});
    scenario.erlang = 40;
    scenario.failure_rate = 1e5;
    scenario.repair = 0.7;
    scenario.warm_up = 100;
    scenario.requests = 1100;
    scenario = with_defaults(scenario);
    RequestRun run(make_world(Setup(), scenario));
    while (!run.finished()) {
      if (run.number() % 25 == 0) audit_spectrum(run);
      run.decide(run.ask_heuristic());
    }
    dropped += run.metrics().dropped;
    detours += run.paths().first_hop_of_path.size() - run.world().paths->first_hop_of_path.size();
    const bool has_drops = run.metrics().dropped > 0;
    const bool expects_drops = run.metrics().availability < 1 && !scenario.resume;
    CHECK(has_drops == expects_drops);
    for (const std::string& isa : available_isas())
      CHECK(results_of(simulate_all(std::vector{scenario}, 1, {.isa = isa}).value()[0][0]) ==
            results_of(run.metrics()));
  }
  CHECK(dropped > 0.1);
  CHECK(detours > 50);
}

TEST_CASE("no protected request is lost to a single cut, and shared backups take less") {
  Dice dice(43);
  const Scratch scratch;
  struct Case {
    const char* network;
    int seed;
    bool bidirectional;
  };
  const std::vector<Case> cases = {
      {.network = "nsfnet", .seed = 0, .bidirectional = false},
      {.network = "cost239", .seed = 1, .bidirectional = false},
      {.network = "nsfnet", .seed = 2, .bidirectional = true},
      {.network = "cost239", .seed = 3, .bidirectional = true},
  };
  for (const Case& one : cases) {
    PoissonScenario scenario;
    scenario.network = one.network;
    scenario.seed = one.seed;
    scenario.bidirectional = one.bidirectional;
    scenario.slices = 100;
    scenario.paths = dice.between(1, 6);
    scenario.erlang = 60;
    scenario.warm_up = 0;
    scenario.requests = 1700;
    // Each link in turn is cut for an hour.
    std::string rows = "start,end,kind,from,to\n";
    const Network network = load_network(scenario).value();
    for (std::size_t k = 0; k < network.links.size(); ++k)
      rows += cat(k + 1, ',', k + 2, ",link,", network.nodes[network.links[k].from].name, ',',
                  network.nodes[network.links[k].to].name, '\n');
    scenario.failures = scratch.file("failures", rows);
    std::vector scenarios(4, scenario);
    scenarios[0].protection = "none";
    scenarios[1].protection = "restore";
    scenarios[2].protection = "dedicated";
    scenarios[3].protection = "shared";
    const auto runs = simulate_all(scenarios, 1).value();
    const PoissonMetrics& unprotected = runs[0][0];
    const PoissonMetrics& restored = runs[1][0];
    const PoissonMetrics& dedicated = runs[2][0];
    const PoissonMetrics& shared = runs[3][0];
    CHECK(restored.dropped < unprotected.dropped);
    for (const PoissonMetrics& with_backups : {dedicated, shared}) {
      CHECK(with_backups.dropped == 0);
      CHECK(with_backups.availability == 1);
    }
    CHECK(shared.overbuild > 0);
    CHECK(shared.overbuild < 0.8 * dedicated.overbuild);
  }
}

// A table of six outages, which may overlap, for a network whose DCs are 0, 3 and 5.
std::string random_outages(const Network& network, Dice& dice) {
  std::string rows = "start,end,kind,from,to\n";
  for (const std::string_view kind : {"link", "link", "link", "node", "dc", "dc"}) {
    const Link& link = network.links[dice.between(0, static_cast<int>(network.links.size()) - 1)];
    const int start = dice.between(0, 50);
    std::string where;
    if (kind == "link") {
      where = cat(link.from, ',', link.to);
    } else if (kind == "node") {
      where = cat(link.from);
    } else {
      where = cat(dice.pick({0, 3, 5}));
    }
    const int end = start + dice.between(0, 25);
    rows += cat(start, ',', end, ',', kind, ',', where, '\n');
  }
  return rows;
}

// The runs share their history until a policy moves a client, and each policy also has a try at each failure and
// repair.
void check_shared_history(Scenario scenario, const char* allocator) {
  scenario.allocator = allocator;
  scenario.forecast = "perfect";
  scenario.t_start = 10;
  scenario.alpha = 20;
  std::vector<Scenario> scenarios;
  for (const char* policy : {"none", "rb/maxr", "static", "resilient"}) {
    scenario.policy = policy;
    scenarios.push_back(scenario);
  }
  const auto together = simulate_all(scenarios, 1).value();
  for (std::size_t k = 0; k < scenarios.size(); ++k) {
    Run alone = Run::start(scenarios[k]).value();
    REQUIRE(alone.step(17).ok());
    REQUIRE(alone.finish().ok());
    CHECK(results_of(alone.metrics()) == results_of(together[k][0]));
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
    scenario.dc_nodes = "0,3,5";
    scenario.load = dice.pick({2, 9});
    scenario.paths = dice.pick({1, 2, 6});
    scenario.slices = 70;
    scenario.iterations = 60;
    scenario.failures = scratch.file("failures", random_outages(network, dice));
    scenario = fit_to_network(Setup(), with_defaults(scenario));
    const Metrics expected = naive::simulate(scenario, make_world(Setup(), scenario));
    lost += expected.outage_unserved;
    for (const std::string& isa : available_isas()) {
      const Metrics got = simulate(scenario, {.isa = isa}).value();
      CHECK(got.bbp == expected.bbp);
      CHECK(got.unserved == expected.unserved);
      CHECK(got.outage_unserved == expected.outage_unserved);
    }
    check_shared_history(scenario, in_turn(std::array{"tdrsa", "adaptive"}, round));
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
    // At each try: the iteration, whether it follows a change, the working DCs, and the DC that client 1 has lost.
    mutable std::vector<std::array<int, 4>> seen;
  };
  const Scratch scratch;
  const auto watcher = std::make_shared<Watcher>();
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 10}, {0, 2, 10}, {0, 3, 100}, {3, 4, 100}}));
  scenario.dc_nodes = "0,3,4";
  scenario.iterations = 30;
  scenario.custom_policy = watcher;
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
