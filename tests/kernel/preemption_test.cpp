// Pre-emption: the calls that allocators get, the engine's accounts of them, and the built-in allocator.
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/setup/flow_world.h"
#include "helpers.h"

namespace eonsim {
namespace {

class ServingBy final : public CopyableAllocator<ServingBy> {
 public:
  ServingBy(std::function<void(Connection&)> serve, bool preempts) : serve_(std::move(serve)), preempts_(preempts) {}
  void serve(Connection& pair) override { serve_(pair); }
  bool preempts() const override { return preempts_; }

 private:
  std::function<void(Connection&)> serve_;
  bool preempts_;
};

// The line 0 – 1 – 2 has room for one channel, beside a reserved slice. A small flow takes it in the first iteration,
// and a large one comes in the second. Both end at node 2.
Scenario crowded_line(const Scratch& scratch, int from_small) {
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 100}, {1, 2, 100}}));
  scenario.traffic = scratch.file("traffic.csv", cat("time,from,to,gbps\n1,", from_small, ",2,5\n2,", from_small,
                                                     ",2,5\n2,", 1 - from_small, ",2,150\n"));
  scenario.slices = 5;
  scenario.reserved = scratch.file("reserved.csv", "from,to,first,count\n1,2,4,1\n");
  scenario.dcs = 1;
  return scenario;
}

constexpr Channel kOnlyChannel = {.path = 0, .first = 0, .width = 4};

TEST_CASE("displaced traffic is offered again and rejected, and its pair is served if its turn is to come") {
  const Scratch scratch;
  for (const int from_small : {0, 1}) {
    Scenario scenario = crowded_line(scratch, from_small);
    std::vector<Mbps> served;
    const auto serve = [&](Connection& pair) {
      served.push_back(pair.missing());
      if (pair.missing() == 150'000) {
        const std::optional<Occupant> occupant = pair.occupant(pair.links(0).back(), 3);
        REQUIRE((occupant && occupant->pair == 3 * from_small + 2 && occupant->lightpath.carried == 5000));
        CHECK(pair.preempt(kOnlyChannel) == std::vector{*occupant});
        CHECK(pair.preempt(kOnlyChannel).empty());
      }
      if (pair.is_free(kOnlyChannel)) pair.establish(kOnlyChannel, pair.missing());
    };
    scenario.custom_allocator = std::make_shared<ServingBy>(serve, /*preempts=*/true);
    const Metrics metrics = simulate(scenario).value();
    CHECK(served == (from_small == 0 ? std::vector{5000, 150'000} : std::vector{5000, 150'000, 5000}));
    CHECK(metrics.unserved == near(5.0 / 160));
    CHECK(metrics.bbp == near(5.0 / 155 / 2));
    CHECK(metrics.preemptions == 0.5);

    scenario.custom_allocator = nullptr;
    scenario.allocator = "preemptive";
    CHECK(results_of(*simulate(scenario)) == results_of(metrics));
  }
}

TEST_CASE("an illegal pre-emption says why, and changes nothing") {
  const Scratch scratch;
  Scenario scenario = crowded_line(scratch, 1);
  const auto check_illegal = [&](const std::function<void(Connection&)>& call, std::string_view why, bool preempts) {
    int refusals = 0;
    const auto serve = [&](Connection& pair) {
      if (pair.is_free(kOnlyChannel)) pair.establish(kOnlyChannel, pair.missing());
      check_refusal<std::runtime_error>([&] { call(pair); }, {"illegal", why});
      ++refusals;
    };
    scenario.custom_allocator = std::make_shared<ServingBy>(serve, preempts);
    CHECK(simulate(scenario)->unserved == near(150.0 / 160));
    CHECK(refusals == 2);
  };
  check_illegal([](Connection& pair) { pair.preempt(kOnlyChannel); }, "'preempts'", false);
  check_illegal([](Connection& pair) { pair.occupant(0, 0); }, "'preempts'", false);
  check_illegal([](Connection& pair) { pair.preempt({0, 2, 4}); }, "band", true);
  check_illegal([](Connection& pair) { pair.preempt({1, 0, 4}); }, "path", true);
  check_illegal([](Connection& pair) { pair.preempt({0, 4, 1}); }, "reserved", true);
  // The small flow meets its own light-path, and the large one meets that and then the reserved slice.
  check_illegal([](Connection& pair) { pair.preempt({0, 0, 5}); }, "pre-emption", true);
  check_illegal([](Connection& pair) { pair.occupant(4, 0); }, "slice", true);
  check_illegal([](Connection& pair) { pair.occupant(0, 5); }, "slice", true);
}

// Pre-empts at random, in all three of its calls.
class Bully final : public CopyableAllocator<Bully> {
 public:
  bool preempts() const override { return true; }
  void serve(Connection& pair) override {
    if (pair.paths() == 0 || pair.fill()) return;
    if (dice_.between(0, 3) == 0) displace(pair);
    if (const auto channel = pair.search(pair.missing())) pair.establish(*channel, pair.missing());
  }
  void tidy(const Connections& all) override { visit_some(all); }
  void conclude(const Connections& all) override { visit_some(all); }

 private:
  void displace(Connection& pair) {
    const int path = dice_.between(0, pair.paths() - 1);
    const Channel channel = {.path = path, .first = dice_.between(0, pair.slices() - 4), .width = 4};
    for (const LinkId link : pair.links(path)) {
      for (int slice = channel.first; slice < channel.first + channel.width; ++slice) {
        const std::optional<Occupant> occupant = pair.occupant(link, slice);
        const bool is_free = (pair.link_bits(link)[slice / 64] >> slice % 64 & 1) != 0;
        if (is_free) continue;
        if (!occupant || occupant->pair == pair.from() * pair.nodes() + pair.to()) return;
      }
    }
    pair.preempt(channel);
    REQUIRE(pair.is_free(channel));
  }

  void visit_some(const Connections& all) {
    for (int visit = 0; visit < 3; ++visit) {
      Connection pair = all.open(dice_.between(0, all.nodes() * all.nodes() - 1));
      serve(pair);
    }
  }

  Dice dice_{1};
};

// Steps through the run, and recounts each iteration from the light-paths alone.
Metrics recounted_run(const Scenario& scenario) {
  Profile profile;
  FlowRun run = make_run(Setup(), scenario, &profile);
  while (!run.finished()) {
    const Tally booked = run.step().tally;
    const Ledger& ledger = run.state().ledger;
    REQUIRE(run.state().is_consistent(run.world()));
    REQUIRE(booked.rejected <= booked.offered);
    if (run.state().failure_state && run.state().failure_state->changed_at > run.iteration()) continue;
    Tally recount;
    for (int pair = 0; pair < ledger.paths().pairs(); ++pair) {
      Mbps missing = ledger.flow(pair);
      for (const Lightpath& lightpath : ledger.lightpaths(pair)) missing -= lightpath.carried;
      recount.flow += ledger.flow(pair);
      recount.rejected += missing;
      recount.active_pairs += ledger.flow(pair) > 0 ? 1 : 0;
      recount.blocked_pairs += missing > 0 ? 1 : 0;
    }
    REQUIRE(std::tie(recount.flow, recount.rejected, recount.active_pairs, recount.blocked_pairs) ==
            std::tie(booked.flow, booked.rejected, booked.active_pairs, booked.blocked_pairs));
  }
  CHECK(profile.no_path + profile.full_link + profile.fragmented == run.state().total.blocked_pairs);
  CHECK(profile.asleep == 0);
  return run.metrics();
}

TEST_CASE("the accounts hold under pre-emption, and a run is the same in steps, whole or forked") {
  Dice dice(2);
  int preempting = 0;
  for (int round = 0; round < 30; ++round) {
    CAPTURE(round);
    Scenario scenario = random_scenario(dice);
    scenario.iterations = 50;
    scenario.allocator = "preemptive";
    if (round % 2 == 0) scenario.custom_allocator = std::make_shared<Bully>();
    if (round % 3 == 0) scenario.failure_rate = 20'000;
    const Metrics metrics = recounted_run(scenario);
    CHECK(results_of(*simulate(scenario, {.isa = "scalar"})) == results_of(metrics));
    Run first = Run::start(scenario).value();
    REQUIRE(first.step(20).ok());
    Run fork = first.fork();
    REQUIRE(fork.finish().ok());
    CHECK(results_of(fork.metrics()) == results_of(metrics));
    if (metrics.preemptions > 0) ++preempting;
  }
  CHECK(preempting > 15);
}

TEST_CASE("preemptive loses under a tenth of what adaptive does") {
  Scenario scenario;
  scenario.iterations = 300;
  scenario.allocator = "adaptive";
  const Metrics adaptive = simulate(scenario).value();
  scenario.allocator = "preemptive";
  CHECK(simulate(scenario)->unserved < adaptive.unserved / 10);
  CHECK(adaptive.preemptions == 0);
}

}  // namespace
}  // namespace eonsim
