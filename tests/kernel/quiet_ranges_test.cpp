// The vector pass against a plain loop, and what allocators may rely on although most pairs are not visited.
#include <algorithm>
#include <limits>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/flows/allocation/range_batch.h"
#include "eonsim/flows/allocation/tdrsa.h"
#include "eonsim/flows/traffic/units.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/support/divisor.h"
#include "helpers.h"

namespace eonsim {
namespace {

// `highest` is the greatest flow that the pass must be able to sum.
template <class Rate, class Pass>
void check_pass(Pass pass, int pairs, Rate highest, bool all_are_highest) {
  Dice dice(pairs);
  const auto draw = [&] {
    std::vector<Rate> rates(pairs, highest);
    if (all_are_highest) return rates;
    for (Rate& rate : rates) rate = static_cast<Rate>(dice.real() * dice.pick<double>({3, 100, 1.0 * highest}));
    return rates;
  };
  const std::vector<Rate> flow = draw();
  const std::vector<Rate> before = draw();
  const std::vector<Rate> one_end = draw();
  const std::vector<Rate> other_end = draw();
  const std::vector<Rate> limit = draw();
  DuePairs due(pairs);
  constexpr int kMarked = 7;
  due.mark(kMarked);

  PassTotals expected = {0, 0, 0};
  std::vector<int> expected_due;
  std::vector<Rate> origin;
  std::vector<Rate> span;
  for (int pair = 0; pair < pairs; ++pair) {
    expected.flow += flow[pair];
    expected.carried += std::min(flow[pair], limit[pair]);
    expected.continued += std::min({flow[pair], limit[pair], before[pair]});
    const auto [low, high] = std::minmax(one_end[pair], other_end[pair]);
    origin.push_back(BiasedRange(low, high).origin);
    span.push_back(BiasedRange(low, high).span);
    if (flow[pair] < low || flow[pair] > high || pair == kMarked) expected_due.push_back(pair);
  }
  const RangeBatch<Rate> batch = {.flow = flow.data(),
                                  .flow_before = before.data(),
                                  .origin = origin.data(),
                                  .span = span.data(),
                                  .limit = limit.data()};
  const PassTotals totals = pass(batch, due.bits());
  std::vector<int> visited;
  due.take_turns([&](int pair) { visited.push_back(pair); });
  CHECK(totals.flow == expected.flow);
  CHECK(totals.carried == expected.carried);
  CHECK(totals.continued == expected.continued);
  CHECK(visited == expected_due);
  CHECK(due.bits().next[0] == 0);
}

TEST_CASE("the vector pass sums and marks as a plain loop does, up to the highest rates") {
  for (const std::string& isa : available_isas()) {
    CAPTURE(isa);
    const Kernels& kernels = kernels_for(isa);
    for (const int pairs : {64, 832, 4096, 8256}) {
      for (const bool all_are_highest : {false, true}) {
        check_pass<Units>(kernels.pass_over_pairs_in_units, pairs, kMostUnits, all_are_highest);
        check_pass<Mbps>(kernels.pass_over_pairs, pairs, INT32_MAX, all_are_highest);
      }
    }
  }
}

TEST_CASE("a Divisor divides exactly") {
  Dice dice(13);
  for (const int divisor : {1, 2, 3, 7, 1000, 50'000, 65'537, 1 << 30, INT32_MAX}) {
    const int highest_multiple = INT32_MAX / divisor * divisor;
    for (const int dividend :
         {0, divisor - 1, divisor, highest_multiple - 1, highest_multiple, INT32_MAX, dice.between(0, 1'000'000'000)})
      CHECK(Divisor(divisor).divide(dividend) == dividend / divisor);
  }
}

// TDRSA as a plug-in, for which no pair sleeps and no rate is in units. It may also look at all other pairs, in tidy()
// and in the middle of an iteration.
class NosyTdrsa final : public CopyableAllocator<NosyTdrsa> {
 public:
  explicit NosyTdrsa(bool looks) : looks_(looks) {}

  void tidy(const Connections& all) override {
    all_ = all;
    look(-1);
  }
  void serve(Connection& pair) override {
    look(pair.from() * pair.nodes() + pair.to());
    make_tdrsa()->serve(pair);
  }

 private:
  void look(int open_pair) {
    if (!looks_) return;
    for (int number = 0; number < all_->nodes() * all_->nodes(); ++number) {
      if (number == open_pair) continue;
      const Connection pair = all_->open(number);
      Mbps carried = 0;
      for (const Lightpath& lightpath : pair.lightpaths()) carried += lightpath.carried;
      // Only a pair whose turn is still to come may carry more than its flow.
      const bool may_lag = open_pair >= 0 && number > open_pair;
      if (carried != pair.flow() - pair.missing() || (pair.missing() < 0 && !may_lag)) throw std::logic_error("stale");
    }
  }

  bool looks_;
  std::optional<Connections> all_;
};

TEST_CASE("sleeping, units and looking at other pairs change no result") {
  Dice dice(14);
  for (int round = 0; round < 24; ++round) {
    CAPTURE(round);
    Scenario scenario = random_scenario(dice);
    if (round % 3 == 0) scenario.failure_rate = 3e5;
    const Metrics expected = simulate(scenario).value();
    scenario.custom_allocator = std::make_shared<NosyTdrsa>(/*looks=*/round % 2 == 0);
    CHECK(results_of(simulate(scenario).value()) == results_of(expected));
  }
}

// When a pair stays blocked, it moves the oldest light-path of every other pair to that pair's first free channel.
class Meddler final : public CopyableAllocator<Meddler> {
 public:
  void tidy(const Connections& all) override { all_ = all; }
  void serve(Connection& pair) override {
    make_tdrsa()->serve(pair);
    if (pair.missing() == 0) return;
    for (int number = 0; number < all_->nodes() * all_->nodes(); ++number) {
      if (number == pair.from() * pair.nodes() + pair.to()) continue;
      Connection other = all_->open(number);
      if (other.lightpaths().empty() || other.missing() < 0) continue;
      if (const auto channel = other.search(other.lightpaths()[0].carried)) other.replace(0, *channel, /*extra=*/0);
      other.fill();
    }
  }

 private:
  std::optional<Connections> all_;
};

TEST_CASE("the totals agree with the ledger when an allocator changes other pairs in the middle of an iteration") {
  Dice dice(16);
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(random_network(dice, 7, 10));
  scenario.dcs = 2;
  scenario.paths = 3;
  scenario.slices = 30;
  scenario.load = 16;
  scenario.iterations = 80;
  scenario.custom_allocator = std::make_shared<Meddler>();
  FlowRun run = make_run(Setup(), with_defaults(scenario));
  while (!run.finished()) {
    const Tally booked = run.step().tally;
    Tally recount;
    const Ledger& ledger = run.state().ledger;
    for (int pair = 0; pair < ledger.paths().pairs(); ++pair) {
      recount.flow += ledger.flow(pair);
      recount.rejected += ledger.missing(pair);
      if (ledger.missing(pair) > 0) ++recount.blocked_pairs;
    }
    REQUIRE(recount.flow == booked.flow);
    REQUIRE(recount.rejected == booked.rejected);
    REQUIRE(recount.blocked_pairs == booked.blocked_pairs);
    REQUIRE(run.state().is_consistent(run.world()));
  }
  CHECK(run.state().total.blocked_pairs > 80);
}

TEST_CASE("on a large network, a barred pair that a failure has hit still fills its other light-paths") {
  Dice dice(15);
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(random_network(dice, 30, 135));
  scenario.paths = 2;
  scenario.slices = 16;
  scenario.load = 90;
  scenario.iterations = 120;
  scenario.failure_rate = 1e5;
  const Metrics expected = simulate(scenario).value();
  CHECK(expected.outage_unserved > 0);
  scenario.custom_allocator = std::make_shared<NosyTdrsa>(/*looks=*/false);
  CHECK(results_of(simulate(scenario).value()) == results_of(expected));
}

TEST_CASE("rejections by node add up to twice the total, however the run is stepped") {
  Scenario scenario;
  scenario.paths = 3;
  scenario.iterations = 150;
  FlowRun whole = make_run(Setup(), with_defaults(scenario));
  FlowRun stepped = whole;
  whole.advance();
  while (!stepped.finished()) stepped.step();
  const std::vector<std::int64_t>& by_node = whole.state().rejected_at;
  CHECK(by_node == stepped.state().rejected_at);
  CHECK(std::accumulate(by_node.begin(), by_node.end(), std::int64_t{0}) == 2 * whole.state().total.rejected);
  CHECK(whole.state().total.rejected > 0);
}

TEST_CASE("whoever looks at a stepped run, or forks it, finds its ledger up to date") {
  Scenario scenario;
  scenario.paths = 3;
  FlowRun run = make_run(Setup(), with_defaults(scenario));
  const auto carried_in = [](const FlowRun& any) {
    std::int64_t carried = 0;
    for (int pair = 0; pair < any.world().paths->pairs(); ++pair) {
      for (const Lightpath& lightpath : any.state().ledger.lightpaths(pair)) carried += lightpath.carried;
    }
    return carried;
  };
  run.advance(20);
  const Tally looked_at = run.step().tally;
  CHECK(carried_in(run) == looked_at.flow - looked_at.rejected);
  const Tally forked = run.step().tally;
  CHECK(carried_in(FlowRun(run)) == forked.flow - forked.rejected);
}

Profile profile_of(const Scenario& scenario) {
  Profile profile;
  make_run(Setup(), with_defaults(scenario), &profile).advance();
  return profile;
}

TEST_CASE("a profile leaves out the steps of a policy's rehearsals") {
  Scenario scenario;
  scenario.paths = 2;
  scenario.iterations = 120;
  scenario.t_start = 40;
  scenario.alpha = 40;
  scenario.policy = "lookahead";
  const Profile profile = profile_of(scenario);
  CHECK(profile.steps.calls[0] == profile.other_increases - profile.increases_within_lightpath);
}

TEST_CASE("a profile counts a client without a DC as one more pair") {
  const Scratch scratch;
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 100}}));
  scenario.dc_nodes = "0";
  scenario.load = 1;
  scenario.iterations = 100;
  scenario.failures = scratch.file("failures", "start,end,kind,from,to\n5,,dc,0\n");
  CHECK(profile_of(fit_to_network(Setup(), with_defaults(scenario))).pair_iterations == 2 * 100 + 96);
}

TEST_CASE("an allocator that leaves a pair open is stopped") {
  struct Forgetful final : Allocator {
    std::unique_ptr<Allocator> clone() const override { return std::make_unique<Forgetful>(); }
    void serve(Connection& /*pair*/) override {}
    // The connection is never closed, and so never touches the run again.
    void tidy(const Connections& all) override { new (room) Connection(all.open(1)); }
    alignas(Connection) std::byte room[sizeof(Connection)] = {};
  };
  Scenario scenario;
  scenario.paths = 1;
  scenario.custom_allocator = std::make_shared<Forgetful>();
  CHECK(simulate(scenario).status().message().find("still open") != std::string::npos);
}

}  // namespace
}  // namespace eonsim
