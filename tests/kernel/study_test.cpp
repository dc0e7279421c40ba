// Studies of many runs: grids of settings, runs that share a history, and the statistics over seeds.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/study/histories.h"
#include "eonsim/study/request_grid.h"
#include "eonsim/study/summary.h"
#include "eonsim/study/sweep.h"
#include "helpers.h"

namespace eonsim {
namespace {

std::uint64_t runs_of(const Flags& flags, int replications = 1) { return FlowGrid({flags, replications}).runs(); }

TEST_CASE("decimal ranges end where a person expects") {
  CHECK(number_list("x", "0.1:0.3:0.1,7", 0, 9) == std::vector{0.1, 0.2, 0.3, 7.0});
  CHECK(number_list("x", "1:2.2:0.5", 0, 9) == std::vector{1.0, 1.5, 2.0});
  CHECK(number_list("x", "0.05:0.5:0.05", 0, 9).back() == 0.5);
  for (const char* bad : {"5:1:1", "1:5:0", "1:5:-1", "1::1", "1:2:3:4", "1,,2", "nan:5:1", "1:1e300:1"})
    check_refusal([&] { runs_of({{"load", bad}}); }, {"--load"});
}

TEST_CASE("settings that a rule ignores do not multiply the grid") {
  CHECK(runs_of({{"policy", "all"}, {"alpha", "50:500:50"}, {"beta-r", "0.05:0.5:0.05"}, {"beta-t", "0.05:0.5:0.05"}},
                5) == 42'000);
  CHECK(runs_of({{"policy", "none,rb/rand"}, {"alpha", "1,2"}, {"beta-t", "0.1,0.2"}, {"forecast", "arima,perfect"}}) ==
        3);
  CHECK(runs_of({{"allocator", "tdrsa,adaptive"}, {"max-moves", "1,2,3"}}) == 4);
  CHECK(runs_of({{"load", "5,5.0,6"}}) == 2);
  CHECK(runs_of({{"load", "1:10000:1"}}, 10'000) == 100'000'000);
  check_refusal([] { runs_of({{"load", "1:10000:0.001"}}, 1000); }, {"--load", "limit"});
}

TEST_CASE("a grid's groups cover each setting and seed once") {
  const FlowGrid grid({{{"policy", "none,h/rand,rb/mind"},
                        {"alpha", "1:30:1"},
                        {"beta-r", "0.1:0.9:0.1"},
                        {"beta-t", "0.1:0.9:0.1"},
                        {"dcs", "3,5"}},
                       2});
  std::set<std::pair<std::uint64_t, std::uint64_t>> seen;
  std::uint64_t next = 0;
  for (std::uint64_t group = 0; group < grid.groups(); ++group) {
    REQUIRE(grid.group(group).first == next);
    for (const std::uint64_t end = next + grid.group(group).count; next < end; ++next) {
      const FlowGrid::RunIndex place = grid.place(next);
      REQUIRE(place.group == group);
      REQUIRE(place.setting < grid.settings());
      REQUIRE(place.seed < 2);
      seen.emplace(place.setting, place.seed);
    }
  }
  CHECK(grid.groups() > 4);
  // For each of 2 counts of DCs and 2 seeds: none, and 30 alphas for h with both betas and for rb with one.
  CHECK(seen.size() == 2 * 2 * (1 + 30 * (9 * 9 + 9)));
}

TEST_CASE("a request grid covers each setting and seed once, across blocks of seeds") {
  const RequestGrid grid({{{"erlang", "1,2"}, {"heuristic", "first-fit,last-fit"}}, 10'003});
  std::vector<std::uint64_t> next_seed(4);
  for (std::uint64_t run = 0; run < grid.runs(); ++run) {
    std::uint64_t& expected = next_seed.at(grid.place(run).setting);
    REQUIRE(grid.place(run).seed == expected);
    ++expected;
  }
  CHECK(next_seed == std::vector<std::uint64_t>(4, 10'003));
  CHECK(grid.scenario({1, 0}).erlang == 2);
}

TEST_CASE("a run that shares its history equals the same run made alone") {
  Dice dice(11);
  std::int64_t shared = 0;
  std::int64_t alone = 0;
  for (int round = 0; round < 10; ++round) {
    Scenario world = random_scenario(dice);
    world.allocator = in_turn(std::array{"adaptive", "tdrsa", "tdrsa"}, round);
    std::vector<Scenario> scenarios;
    for (int k = 0; k < 16; ++k) {
      const Scenario other = random_scenario(dice);
      Scenario scenario = world;
      scenario.policy = other.policy;
      scenario.beta_r = other.beta_r;
      scenario.beta_t = other.beta_t;
      scenario.dc_load = other.dc_load;
      if (k == 0) scenario.policy = "lookahead";
      scenario.alpha = dice.pick({20, 30});
      scenario.forecast = dice.pick({"arima", "perfect"});
      scenarios.push_back(with_defaults(scenario));
    }
    const Setup setup;
    std::vector<Metrics> results(scenarios.size());
    shared += run_together(setup, scenarios, [&](const FinishedScenarios& finished) {
      for (const auto& [position, metrics] : finished) results[position] = metrics;
    });
    for (std::size_t k = 0; k < scenarios.size(); ++k) {
      FlowRun run = make_run(setup, scenarios[k]);
      run.advance();
      CHECK(results_of(results[k]) == results_of(run.metrics()));
      alone += run.state().t;
    }
  }
  CHECK(2 * shared < alone);
}

TEST_CASE("a sweep hands out each run's own result, in order") {
  const FlowGrid grid({{{"network", "nsfnet"},
                        {"paths", "2"},
                        {"iterations", "40"},
                        {"t-start", "10"},
                        {"alpha", "10"},
                        {"load", "40,80"},
                        {"policy", "none,rb/maxr"}},
                       2});
  const Setup setup;
  std::uint64_t next = 0;
  sweep(grid, {setup}, [&](const FlowResult& row) {
    CHECK(row.run == next);
    ++next;
    CHECK(results_of(row.metrics) == results_of(*simulate(grid.scenario(grid.place(row.run)))));
  });
  CHECK(next == 8);
}

TEST_CASE("intervals are Student's t, and one value has none") {
  const Values values = {1, 2, 3, 4, 5};
  CHECK(estimate_of(values).mean == 3);
  // Student's quantiles for 4 degrees of freedom. Five intervals that are to hold together take 99% each.
  constexpr double kQuantile95 = 2.7764451;
  constexpr double kQuantile99 = 4.6040949;
  const double standard_error = std::sqrt(2.5 / 5);
  CHECK(*estimate_of(values).ci == near(kQuantile95 * standard_error, 1e-7));
  CHECK(*estimate_of(values, 5).ci == near(kQuantile99 * standard_error, 1e-7));
  CHECK(!estimate_of(Values{4}).ci);
  const Estimate paired = gain(std::vector<Metrics>{{0.5}, {0.75}}, {{0.25}, {0.5}}, &Metrics::bbp);
  CHECK(paired.mean == 0.25);
  CHECK(paired.ci == 0.0);
}

TEST_CASE("a spread beats chance only if the treatments differ") {
  Dice dice(12);
  std::vector<Values> treatments(4, Values(20));
  for (Values& runs : treatments) std::ranges::generate(runs, [&] { return dice.real(); });
  CHECK(spread_of(treatments).observed < spread_of(treatments).by_chance);
  for (double& value : treatments[0]) value += 0.5;
  CHECK(spread_of(treatments).observed > spread_of(treatments).by_chance);
}

TEST_CASE("resampling gives the hypergeometric law, and shared seeds cancel what the treatments have in common") {
  const Values coin = {0, 0, 0, 0, 1, 1, 1, 1};
  const auto share = [](const Values& all, double value) {
    return static_cast<double>(std::ranges::count(all, value)) / static_cast<double>(all.size());
  };
  const Values heads = resample({coin}, 4, Seeding::kShared, [](const Values& means) { return 4 * means[0]; });
  for (const auto& [count, ways] : {std::pair(0, 1), {1, 16}, {2, 36}, {3, 16}, {4, 1}})
    CHECK(std::abs(share(heads, count) - ways / 70.0) < 0.01);
  CHECK(percentile(heads, 1) == 0);
  CHECK(percentile(heads, 50) == 2);
  CHECK(percentile(heads, 90) == 3);

  const Statistic gap = [](const Values& means) { return means[0] - means[1]; };
  CHECK(share(resample({coin, coin}, 4, Seeding::kShared, gap), 0) == 1);
  const double equal_by_chance = (1 * 1 + 16 * 16 + 36 * 36 + 16 * 16 + 1 * 1) / (70.0 * 70.0);
  CHECK(std::abs(share(resample({coin, coin}, 4, Seeding::kIndependent, gap), 0) - equal_by_chance) < 0.01);
}

}  // namespace
}  // namespace eonsim
