// Whole runs on one thread, with their paths built beforehand.
#include <cstdint>
#include <memory>
#include <string>

#include "eonsim/flows/bound/unserved_bound.h"
#include "eonsim/settings/settings.h"
#include "eonsim/setup/candidates.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/networks.h"
#include "eonsim/setup/setup.h"
#include "eonsim/support/parallel.h"
#include "isas.h"
#include "reference/naive_run.h"
#include "reference/samples.h"

namespace eonsim {
namespace {

Scenario with_lambda(std::int64_t lambda) {
  Scenario scenario;
  scenario.paths = lambda;
  return with_defaults(scenario);
}

// Goes round five seeds, as the commands do.
void time_runs(benchmark::State& state, Scenario scenario, const std::string& isa = "auto") {
  const Setup setup(isa);
  scenario = with_defaults(scenario);
  const double nodes = get_paths(setup, common_spec_of(scenario).candidates)->nodes;
  with_threads(1, [&] {
    while (state.KeepRunning()) {
      make_run(setup, scenario).advance();
      scenario.seed = scenario.seed % 5 + 1;
    }
  });
  state.counters["per_pair_iteration"] = {nodes * (nodes - 1) * *scenario.iterations,
                                          benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

void run(benchmark::State& state) { time_runs(state, with_lambda(state.range())); }
BENCHMARK(run)->ArgName("lambda")->DenseRange(5, 30, 5)->Unit(benchmark::kMillisecond);

void run_on(benchmark::State& state, const std::string& isa) { time_runs(state, {}, isa); }
const bool kRunOn = for_each_isa("run_on", run_on, benchmark::kMillisecond);

void naive_run(benchmark::State& state) {
  const Scenario scenario = with_lambda(state.range());
  const FlowWorld world = make_world(Setup(), scenario);
  while (state.KeepRunning()) benchmark::DoNotOptimize(naive::simulate(scenario, world));
}
BENCHMARK(naive_run)->ArgName("lambda")->Arg(5)->Arg(30)->Unit(benchmark::kMillisecond);

void run_with(benchmark::State& state, const char* allocator, const char* policy) {
  Scenario scenario;
  scenario.allocator = allocator;
  scenario.policy = policy;
  time_runs(state, scenario);
}
BENCHMARK_CAPTURE(run_with, adaptive, "adaptive", "none")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(run_with, preemptive, "preemptive", "none")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(run_with, lookahead, "tdrsa", "lookahead")->Unit(benchmark::kMillisecond);

// The first twelfth of a run.
void bound_of_flows(benchmark::State& state, Clients clients) {
  Scenario scenario;
  scenario.iterations = 250;
  const FlowWorld world = make_world(Setup(), with_defaults(scenario));
  with_threads(1, [&] {
    while (state.KeepRunning()) state.counters["bound"] = unserved_bound(world, clients);
  });
}
BENCHMARK_CAPTURE(bound_of_flows, staying, Clients::kStay)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(bound_of_flows, moving, Clients::kMove)->Unit(benchmark::kMillisecond);

// Ten Euro28s in a ring, each joined to the next by three links.
Scenario ten_euro28s() {
  const Network one = *get_network(Setup(), network_spec_of(Scenario()));
  const int nodes = static_cast<int>(one.nodes.size());
  auto network = std::make_shared<Network>();
  for (int copy = 0; copy < 10; ++copy) {
    for (Node node : one.nodes) {
      node.place->longitude += 36 * copy - 180;
      network->nodes.push_back(node);
    }
    for (const Link& link : one.links)
      network->links.push_back({copy * nodes + link.from, copy * nodes + link.to, link.metres});
    for (const int node : {0, 9, 18})
      network->links.push_back({copy * nodes + node, (copy + 1) % 10 * nodes + node + 4, 900'000});
  }
  Scenario scenario = with_lambda(10);
  scenario.custom_network = network;
  return scenario;
}

void large_paths(benchmark::State& state) {
  with_threads(1, [&] {
    while (state.KeepRunning()) benchmark::DoNotOptimize(get_paths(Setup(), common_spec_of(ten_euro28s()).candidates));
  });
}
BENCHMARK(large_paths)->Unit(benchmark::kMillisecond);

void large_run(benchmark::State& state) {
  Scenario scenario = ten_euro28s();
  scenario.load = state.range();
  time_runs(state, scenario);
}
BENCHMARK(large_run)->ArgName("load")->Arg(55)->Arg(550)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace eonsim
