// The request model: closed forms on one link, the warm-up, the random streams, whole runs against the naive reference,
// and the departure calendar.
#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/requests/traffic/arrivals.h"
#include "eonsim/requests/traffic/departure_calendar.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/setup/setup.h"
#include "helpers.h"
#include "reference/naive_network.h"
#include "reference/naive_run.h"

namespace eonsim {
namespace {

std::vector<PoissonMetrics> replicate(const PoissonScenario& scenario, int count, const std::string& isa = "auto") {
  return simulate_all(std::vector{scenario}, count, {.isa = isa}).value()[0];
}

PoissonScenario one_link(int slices, double erlang) {
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 100}}));
  scenario.bidirectional = true;
  scenario.widths = "1";
  scenario.guard = 0;
  scenario.slices = slices;
  scenario.erlang = erlang;
  scenario.requests = 10'000;
  return scenario;
}

TEST_CASE("one link blocks as Erlang B says, and each direction takes half the load") {
  const double expected = erlang_b(20, 18);
  PoissonScenario one_way = one_link(20, 36);
  one_way.bidirectional = false;
  for (const PoissonScenario& scenario : {one_link(20, 18), one_way}) {
    const Estimate blocking = estimate(replicate(scenario, 12), &PoissonMetrics::blocking);
    CHECK(std::abs(blocking.mean - expected) < *blocking.ci);
    CHECK(*blocking.ci < 0.06 * expected);
  }
}

TEST_CASE("20 Erlang keep 20 requests in the network") {
  CHECK(100 * estimate(replicate(one_link(100, 20), 6), &PoissonMetrics::spectrum_use).mean == near(20, 0.02));
}

TEST_CASE("the default warm-up follows the load and the slices, and a preset keeps the published one") {
  const auto warm_up = [](const char* preset, double erlang, std::optional<int> slices, WarmUpRule rule) {
    PoissonScenario scenario;
    scenario.preset = preset;
    scenario.erlang = erlang;
    scenario.slices = slices;
    return *with_defaults(scenario, rule).warm_up;
  };
  CHECK(warm_up("none", 1000, {}, WarmUpRule::kSteadyState) == 550 * 1000);
  CHECK(warm_up("none", 1000, 4096, WarmUpRule::kSteadyState) == 1950 * 1000);
  CHECK(warm_up("none", 1, {}, WarmUpRule::kSteadyState) == 3000);
  CHECK(warm_up("none", 1000, {}, WarmUpRule::kFilled) == 10 * 1000);
  CHECK(warm_up("deeprmsa", 670, {}, WarmUpRule::kSteadyState) == 3000);
  CHECK(warm_up("deeprmsa", 670, 400, WarmUpRule::kSteadyState) == 600 * 670);
  CHECK(warm_up("ptrnet-40", 4000, 4000, WarmUpRule::kFilled) == 10 * 4000);
  CHECK(warm_up("ptrnet-40", 4000, 4000, WarmUpRule::kRelease11) == 3000);
}

TEST_CASE("after the default warm-up the spectrum has settled, and after ten holding times it has not") {
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 900}, {1, 2, 900}, {2, 3, 900}, {3, 4, 900}}));
  scenario.bidirectional = true;
  scenario.erlang = 170;
  scenario.requests = 5000;
  const auto blocking_after = [&](std::optional<std::int64_t> warm_up, int seeds) {
    scenario.warm_up = warm_up;
    return estimate(replicate(scenario, seeds), &PoissonMetrics::blocking);
  };
  const Estimate early = blocking_after(1700, 60);
  const Estimate usual = blocking_after(std::nullopt, 12);
  scenario.requests = 300'000;
  const Estimate steady = blocking_after(300'000, 2);
  CHECK(std::abs(usual.mean - steady.mean) < *usual.ci);
  CHECK(early.mean - steady.mean > *early.ci);
}

TEST_CASE("the streams of arrivals, holding times, pairs and rates are uncorrelated") {
  const std::array streams = {Stream::kArrival, Stream::kHolding, Stream::kPair, Stream::kDemand};
  for (std::size_t a = 0; a < streams.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      double sum = 0;
      for (int k = 0; k < 10'000; ++k) sum += (Random(1, streams[a])(k) - 0.5) * (Random(1, streams[b])(k) - 0.5);
      const double correlation = 12 * sum / 10'000;  // a uniform draw has the variance 1/12
      CHECK(std::abs(correlation) < 0.04);
    }
  }
}

TEST_CASE("gaps and holding times are those that the C library's logarithm gives") {
  const auto world = make_world(Setup(), with_defaults(one_link(1, 20)));
  Arrivals arrivals(*world);
  double time = 0;
  for (int index = 0; index < 3000; ++index) {
    if (index % 100 == 0) arrivals.advance(100);
    time -= std::log(1 - Random(1, Stream::kArrival)(index));
    REQUIRE(arrivals.times[index % 100] == near(time, 1e-14));
    REQUIRE(arrivals.holdings[index % 100] == near(-20 * std::log(1 - Random(1, Stream::kHolding)(index)), 1e-13));
  }
}

TEST_CASE("the DeepRMSA preset blocks as published") {
  PoissonScenario scenario;
  scenario.network = "nsfnet";
  scenario.preset = "deeprmsa";
  scenario.requests = 20'000;
  CHECK(std::abs(estimate(replicate(scenario, 3), &PoissonMetrics::blocking).mean - 0.0513) < 0.0032);
  scenario.no_truncate = true;
  CHECK(estimate(replicate(scenario, 3), &PoissonMetrics::blocking).mean == near(0.134, 0.04));
}

// Now and then gives the scenario its own slices for each link, reserved slices, or routes.
void add_own_inputs(CommonSettings& scenario, Dice& dice, const Scratch& scratch) {
  Network network = *scenario.custom_network;
  if (dice.real() < 0.3) {
    scenario.link_slices = true;
    for (std::size_t k = 0; k < network.links.size(); ++k)
      network.link_slices.insert(network.link_slices.end(), 2, dice.pick({0, 17, 64, 70}));
    scenario.custom_network = std::make_shared<Network>(network);
  }
  if (dice.real() < 0.3)
    scenario.reserved = scratch.file(
        "reserved", cat("from,to,first,count\n", network.links[0].from, ',', network.links[0].to, ",1,3\n"));
  if (dice.real() < 0.3) {
    std::string routes = "nodes\n";
    const Graph graph(network);
    for (int to = 1; to < graph.nodes(); ++to) {
      auto paths = naive::paths(network, 0, to, network.links.size() < 20 ? 3 : 0);
      for (auto path = paths.rbegin(); path != paths.rend(); ++path) {
        routes += '0';
        for (const LinkId link : *path) routes += cat(" > ", graph.head(link));
        routes += '\n';
      }
    }
    if (network.links.size() < 20) scenario.routes = scratch.file("routes", routes);
  }
}

// The rounds of the next test go through these tables, whose lengths differ so that their entries mix.
constexpr std::array kLinksByRound = {14, 14, 14, 14, 14, 130};  // above 128 links, paths have no masks
constexpr std::array kHeuristicByRound = {"lowest-slice", "first-fit", "last-fit",  "first-fit", "random-fit",
                                          "first-fit",    "best-fit",  "first-fit", "exact-fit", "first-fit"};
constexpr std::array kRepacksByRound = {false, false, false, true, false, false, false, false};

TEST_CASE("every heuristic and setting equals the naive reference on every instruction set") {
  Dice dice(9);
  const Scratch scratch;
  PoissonMetrics totals;
  for (int round = 0; round < 48; ++round) {
    PoissonScenario scenario;
    scenario.custom_network =
        std::make_shared<Network>(random_network(dice, dice.pick({5, 5, 14}), in_turn(kLinksByRound, round)));
    scenario.heuristic = in_turn(kHeuristicByRound, round);
    scenario.preset = dice.pick({"none", "deeprmsa"});
    scenario.widths = dice.pick({"", "1:9", "1,2,3,4,5,6,7,8,16"});
    if (!scenario.widths.empty()) scenario.rate_weights = dice.pick({"", "0,5,1,0,0,2,0.5,1,3"});
    scenario.bidirectional = dice.pick({false, true});
    scenario.no_regenerators = dice.pick({false, false, true});
    const bool has_own_formats = dice.pick({false, false, true});
    if (has_own_formats)
      scenario.modulations = scratch.file("m", "gbps,slices,reach_km\n25,3,900\n100,2,400\n30,1,400\n");
    if (dice.real() < 0.3) scenario.demands = scratch.file("demands", "from,to,gbps\n0,1,5\n0,4,2\n3,0,1\n2,1,0\n");
    add_own_inputs(scenario, dice, scratch);
    if (scenario.routes.empty()) scenario.order = dice.pick({"length", "hops"});
    scenario.paths = dice.between(1, 4);
    scenario.slices = dice.pick({20, 40, 64, 100, 130, 320, 600});
    scenario.erlang = dice.pick({1.0, 20.0}) * *scenario.slices;
    scenario.warm_up = dice.pick({0, 100, 512});
    scenario.requests = 1200;
    if (in_turn(kRepacksByRound, round)) {
      scenario.heuristic = "repack";
      scenario.slices = 20;
      scenario.erlang = 15;
    }
    scenario = with_defaults(scenario);
    const PoissonMetrics expected = naive::simulate(scenario, *make_world(Setup(), scenario));
    for (const auto& column : poisson_columns()) totals.*column.value += expected.*column.value;
    for (const std::string& isa : available_isas())
      CHECK(results_of(replicate(scenario, 1, isa)[0]) == results_of(expected));
  }
  for (const double sum : {totals.no_path, totals.full_link, totals.fragmented, totals.regenerators}) CHECK(sum > 0.1);
}

TEST_CASE("the paper's model equals the naive reference on one's own routes and spectrum") {
  Dice dice(21);
  const Scratch scratch;
  for (int round = 0; round < 16; ++round) {
    Scenario scenario = random_scenario(dice);
    add_own_inputs(scenario, dice, scratch);
    const Metrics expected = naive::simulate(scenario, make_world(Setup(), scenario));
    const Metrics got = simulate(scenario).value();
    CHECK(got.bbp == expected.bbp);
    CHECK(got.unserved == expected.unserved);
  }
}

// The share of requests that first-fit blocks on one link, from the stationary distribution over all arrangements.
double markov_blocking(int slices, const std::map<int, double>& erlang_of_width) {
  using Arrangement = std::map<int, int>;  // each channel's width, by its first slice
  const auto first_fit = [&](const Arrangement& held, int width) {
    int first = 0;
    for (const auto& [start, taken] : held) {
      if (start - first >= width) break;
      first = start + taken;
    }
    return first + width <= slices ? first : -1;
  };
  double erlang = 0;
  for (const auto& entry : erlang_of_width) erlang += entry.second;
  // The chain is uniformised: it steps at a rate that no arrangement exceeds, and the surplus leaves it where it is.
  const double pace = erlang + slices;
  double blocked = 0;
  std::map<Arrangement, double> chances = {{{}, 1}};
  for (int step = 0; step < 150; ++step) {
    std::map<Arrangement, double> next;
    blocked = 0;
    for (const auto& [held, chance] : chances) {
      next[held] += chance * static_cast<double>(slices - std::ssize(held)) / pace;
      for (const auto& [width, rate] : erlang_of_width) {
        Arrangement after = held;
        if (first_fit(held, width) >= 0) after[first_fit(held, width)] = width;
        next[after] += chance * rate / pace;
        blocked += after == held ? chance * rate / erlang : 0;
      }
      for (const auto& channel : held) {
        Arrangement after = held;
        after.erase(channel.first);
        next[after] += chance / pace;
      }
    }
    chances = std::move(next);
  }
  return blocked;
}

TEST_CASE("several widths with weights block as the exact Markov chain says") {
  PoissonScenario scenario = one_link(6, 2);
  scenario.widths = "1,2,3";
  scenario.rate_weights = "5,3,2";
  const Estimate blocking = estimate(replicate(scenario, 30), &PoissonMetrics::blocking);
  CHECK(std::abs(blocking.mean - markov_blocking(6, {{1, 1.0}, {2, 0.6}, {3, 0.4}})) < *blocking.ci);
  CHECK(*blocking.ci < 0.02 * blocking.mean);
}

TEST_CASE("the calendar lists each request once, before the first request that comes after its departure") {
  Dice dice(10);
  for (const double span : {0.01, 3.0, 500.0}) {
    // The requests are replayed, as drawn ones never share a time.
    const Scratch scratch;
    std::string rows = "time,from,to,holding,slices\n";
    double now = 0;
    for (int k = 0; k < 3000; ++k) {
      now += dice.pick({0.0, 0.0, 0.25, dice.real(), k % 500 == 0 ? 900.0 : 2.0});
      rows += cat(exact(now), ",0,1,", exact(span * dice.pick({0.0, 1.0, 3 * dice.real(), 40 * dice.real()})), ",1\n");
    }
    PoissonScenario scenario = one_link(1, 1);
    scenario.replay = scratch.file("replay", rows);
    const Setup setup;
    const auto world = make_world(setup, with_defaults(scenario));
    Arrivals arrivals(*world);
    ConnectionTable connections;
    DepartureCalendar calendar;
    std::multimap<double, std::int64_t> live_by_departure;
    arrivals.advance(1);
    while (arrivals.size() > 0) {
      connections.end_batch(calendar.outlasting(), {});
      connections.begin_batch(arrivals);
      calendar.plan(arrivals.times, connections.departures(),
                    kernels_for(available_isas()[arrivals.first_number() % available_isas().size()]));
      for (int k = 0; k < arrivals.size(); ++k) {
        std::set<std::int64_t> due;
        while (!live_by_departure.empty() && live_by_departure.begin()->first <= arrivals.times[k]) {
          due.insert(live_by_departure.begin()->second);
          live_by_departure.erase(live_by_departure.begin());
        }
        for (Slot slot = calendar.first_leaving[k]; slot != kNoSlot; slot = calendar.next_leaving[slot])
          REQUIRE(due.erase(connections.number(slot)) == 1);
        REQUIRE(due.empty());
        connections[connections.first_of_batch() + k].width = 1;
        live_by_departure.emplace(arrivals.times[k] + arrivals.holdings[k], arrivals.first_number() + k);
      }
      arrivals.advance(dice.pick({1, 7, 300}));
    }
    CHECK(arrivals.first_number() == 3000);
  }
}

}  // namespace
}  // namespace eonsim
