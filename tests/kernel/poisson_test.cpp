#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/requests/arrivals.h"
#include "eonsim/requests/calendar.h"
#include "eonsim/study/inputs.h"
#include "helpers.h"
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
  double expected = 1;
  for (int servers = 1; servers <= 20; ++servers) expected = 18 * expected / (servers + 18 * expected);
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

TEST_CASE("the streams of arrivals, holding times, pairs and rates are uncorrelated") {
  const std::array streams = {Stream::kArrival, Stream::kHolding, Stream::kPair, Stream::kDemand};
  for (std::size_t a = 0; a < streams.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      double sum = 0;
      for (int k = 0; k < 10'000; ++k) sum += (Random(1, streams[a])(k) - 0.5) * (Random(1, streams[b])(k) - 0.5);
      CHECK(std::abs(12 * sum / 10'000) < 0.04);
    }
  }
}

TEST_CASE("gaps and holding times are those that the C library's logarithm gives") {
  Arrivals arrivals(one_link(1, 20), 2, 1);
  double time = 0;
  for (int index = 0; index < 3000; ++index) {
    const Arrival& arrival = arrivals.next();
    time -= std::log(1 - Random(1, Stream::kArrival)(index));
    REQUIRE(arrival.time == near(time, 1e-14));
    REQUIRE(arrival.departure == near(time - 20 * std::log(1 - Random(1, Stream::kHolding)(index)), 1e-14));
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

TEST_CASE("every heuristic equals the naive reference on every instruction set") {
  Dice dice(9);
  for (int round = 0; round < 24; ++round) {
    PoissonScenario scenario;
    scenario.custom_network = std::make_shared<Network>(random_network(dice, 5, round % 6 == 5 ? 130 : 6));
    scenario.heuristic = std::array{"first-fit", "lowest-slice", "best-fit", "last-fit"}[round % 4];
    scenario.preset = dice.pick({"none", "deeprmsa"});
    scenario.order = dice.pick({"length", "hops"});
    scenario.widths = dice.pick({"", "1:9"});
    scenario.bidirectional = dice.pick({false, true});
    scenario.paths = dice.between(1, 4);
    scenario.slices = dice.pick({20, 40, 64, 100});
    scenario.erlang = 20.0 * *scenario.slices;
    scenario.warm_up = 100;
    scenario.requests = 1200;
    scenario = with_defaults(scenario);
    const PoissonMetrics expected = naive::simulate(scenario, *Inputs().paths(scenario));
    CHECK(expected.blocking > 0);
    for (const std::string& isa : available_isas()) {
      const PoissonMetrics got = replicate(scenario, 1, isa)[0];
      CHECK(std::tie(got.blocking, got.bandwidth_blocking) == std::tie(expected.blocking, expected.bandwidth_blocking));
    }
  }
}

TEST_CASE("the calendar hands out each event once, when it is due") {
  Dice dice(10);
  for (const double span : {0.01, 3.0, 500.0}) {
    Calendar<int> calendar(span);
    std::multimap<double, int> expected;
    double now = 0;
    for (int event = 0; event < 3000; ++event) {
      now += dice.pick({0.0, 0.25, dice.real(), event % 500 == 0 ? 900.0 : 2.0});
      std::set<int> due;
      for (; !expected.empty() && expected.begin()->first <= now; expected.erase(expected.begin()))
        due.insert(expected.begin()->second);
      calendar.drain(now, [&](int gone) { REQUIRE(due.erase(gone) == 1); });
      REQUIRE(due.empty());
      calendar.add(
          expected.emplace(now + span * dice.pick({0.0, 1.0, 3 * dice.real(), 40 * dice.real()}), event)->first, event);
    }
  }
}

}  // namespace
}  // namespace eonsim
