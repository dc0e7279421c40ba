// How evenly each allocator spreads its losses over the pairs. These report counters, and their times mean nothing.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <vector>

#include "eonsim/settings/settings.h"
#include "eonsim/setup/flow_world.h"

namespace eonsim {
namespace {

// The argument is the allocator's place among the built-in ones. The run is that of seed 1.
void fairness(benchmark::State& state, Flags flags) {
  flags["allocator"] = allocator_words()[state.range()];
  state.SetLabel(flags["allocator"]);
  FlowRun run = make_run(Setup(), with_defaults(scenario_from(scenario_settings(), flags)));
  std::vector<double> wanted(run.world().paths->pairs());
  std::vector<double> lost(wanted.size());
  while (state.KeepRunning()) {
    while (!run.finished()) {
      run.step();
      const Ledger& ledger = run.state().ledger;
      for (int pair = 0; pair < std::ssize(wanted); ++pair) {
        wanted[pair] += ledger.flow(pair);
        lost[pair] += ledger.missing(pair);
      }
    }
  }
  std::vector<double> shares;
  for (std::size_t pair = 0; pair < wanted.size(); ++pair) {
    if (wanted[pair] > 0) shares.push_back(lost[pair] / wanted[pair]);
  }
  state.counters["worst_share_lost"] = std::ranges::max(shares);
  state.counters["pairs_losing_half"] =
      static_cast<double>(std::ranges::count_if(shares, [](double share) { return share >= 0.5; }));
}

void for_each_allocator(benchmark::internal::Benchmark* benchmark) {
  benchmark->DenseRange(0, static_cast<int>(allocator_words().size()) - 1)->Iterations(1)->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(fairness, usual, Flags())->Apply(for_each_allocator);
BENCHMARK_CAPTURE(fairness, us26, Flags({{"network", "us26"}, {"paths", "30"}}))->Apply(for_each_allocator);
BENCHMARK_CAPTURE(fairness, overloaded, Flags({{"load", "90"}, {"paths", "30"}}))->Apply(for_each_allocator);
BENCHMARK_CAPTURE(fairness, cloud_heavy, Flags({{"service-weight", "30"}, {"paths", "5"}}))->Apply(for_each_allocator);

}  // namespace
}  // namespace eonsim
