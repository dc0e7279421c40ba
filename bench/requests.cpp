// The request loop on one thread, with its paths built beforehand. Times are for one request.
#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/requests/bound/blocking_bound.h"
#include "eonsim/requests/learning/environment.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/settings/settings.h"
#include "eonsim/setup/candidates.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/setup/setup.h"
#include "eonsim/support/limits.h"
#include "isas.h"
#include "reference/naive_run.h"

namespace eonsim {
namespace {

PoissonScenario deeprmsa() {
  PoissonScenario scenario;
  scenario.preset = "deeprmsa";
  scenario.no_truncate = true;
  return scenario;
}

template <class Simulate>
void time_requests(benchmark::State& state, PoissonScenario scenario, const std::string& isa,
                   const Simulate& simulate) {
  scenario.warm_up = 0;
  scenario = with_defaults(scenario);
  const Setup setup(isa);
  get_paths(setup, common_spec_of(scenario).candidates);
  while (state.KeepRunningBatch(scenario.requests)) {
    state.counters["blocking"] = simulate(scenario, make_world(setup, scenario));
    ++scenario.seed;
  }
}

void time_requests(benchmark::State& state, const PoissonScenario& scenario, const std::string& isa = "auto") {
  time_requests(state, scenario, isa,
                [](const PoissonScenario& /*scenario*/, const std::shared_ptr<const RequestWorld>& world) {
                  RequestRun run(world);
                  run.advance();
                  return run.metrics().blocking;
                });
}

void bound_of_requests(benchmark::State& state) {
  PoissonScenario scenario = deeprmsa();
  scenario.paths = 50;
  scenario.erlang = static_cast<double>(state.range());
  time_requests(state, scenario, "auto",
                [](const PoissonScenario& /*scenario*/, const std::shared_ptr<const RequestWorld>& world) {
                  return blocking_bound(*world);
                });
}
BENCHMARK(bound_of_requests)->ArgName("erlang")->Arg(200)->Arg(600);

void poisson(benchmark::State& state, const std::string& isa) { time_requests(state, deeprmsa(), isa); }
const bool kPoisson = for_each_isa("poisson", poisson, benchmark::kNanosecond);

// On Euro28, around about 1% blocking.
void poisson_on(benchmark::State& state) {
  PoissonScenario scenario;
  scenario.paths = state.range(0);
  scenario.slices = state.range(1);
  scenario.erlang = static_cast<double>(state.range(2));
  time_requests(state, scenario);
}
BENCHMARK(poisson_on)
    ->ArgNames({"lambda", "slices", "erlang"})
    ->ArgsProduct({{1, 5, 30}, {320}, {680}})
    ->ArgsProduct({{30}, {320}, {340, 1360}})
    ->Args({30, 100, 160})
    ->Args({30, 1000, 2400});

// On the first problem of the published benchmark.
void heuristic(benchmark::State& state, const char* name) {
  PoissonScenario scenario;
  scenario.preset = "deeprmsa";
  scenario.order = "cost";
  scenario.paths = 50;
  scenario.erlang = 230;
  scenario.requests = 13'000;
  scenario.heuristic = name;
  time_requests(state, scenario);
}
BENCHMARK_CAPTURE(heuristic, first_fit, "first-fit");
BENCHMARK_CAPTURE(heuristic, lowest_slice, "lowest-slice");
BENCHMARK_CAPTURE(heuristic, mscl, "mscl");
BENCHMARK_CAPTURE(heuristic, adaptive, "adaptive");
BENCHMARK_CAPTURE(heuristic, repack, "repack");

// On the benchmark's largest built-in network, whose routes fill several blocks.
void heuristic_on_jpn48(benchmark::State& state, const char* name) {
  PoissonScenario scenario;
  scenario.preset = "maskrsa";
  scenario.network = "jpn48";
  scenario.order = "cost";
  scenario.paths = 50;
  scenario.erlang = 230;
  scenario.requests = 28'000;
  scenario.heuristic = name;
  time_requests(state, scenario);
}
BENCHMARK_CAPTURE(heuristic_on_jpn48, mscl, "mscl");
BENCHMARK_CAPTURE(heuristic_on_jpn48, adaptive, "adaptive");

// On NSFNET with 320 slices, at about 1% blocking under live physics.
void physics(benchmark::State& state, const char* name) {
  PoissonScenario scenario = deeprmsa();
  scenario.slices = 320;
  scenario.erlang = 800;
  scenario.physics = name;
  time_requests(state, scenario);
}
BENCHMARK_CAPTURE(physics, reach, "reach");
BENCHMARK_CAPTURE(physics, full_load, "full-load");
BENCHMARK_CAPTURE(physics, live, "live");

// On Euro28. Two bands take their interference from stored values of the formula, and seven cores have crosstalk.
void live_on(benchmark::State& state, const char* bands, int cores, double erlang) {
  PoissonScenario scenario;
  scenario.physics = "live";
  scenario.paths = 5;
  scenario.bands = bands;
  scenario.cores = cores;
  scenario.erlang = erlang;
  time_requests(state, scenario);
}
BENCHMARK_CAPTURE(live_on, two_bands, "C+L", 1, 1400);
BENCHMARK_CAPTURE(live_on, seven_cores, "C", 7, 4500);

// On Euro28, with the usual rate of cuts: one in some 125 holding times.
void protection(benchmark::State& state, const std::string& name, double erlang) {
  PoissonScenario scenario;
  scenario.erlang = erlang;
  if (!name.empty()) {
    scenario.protection = name;
    scenario.failure_rate = 311;
  }
  time_requests(state, scenario);
}
BENCHMARK_CAPTURE(protection, plain, "", 680);
BENCHMARK_CAPTURE(protection, restore, "restore", 680);
BENCHMARK_CAPTURE(protection, dedicated, "dedicated", 200);
BENCHMARK_CAPTURE(protection, shared, "shared", 270);

// What no heuristic can spare: drawing the requests, and finding who leaves before each.
void poisson_floor(benchmark::State& state) {
  time_requests(state, deeprmsa(), "auto",
                [](const PoissonScenario& /*scenario*/, const std::shared_ptr<const RequestWorld>& world) {
                  Arrivals arrivals(*world);
                  ConnectionTable connections;
                  DepartureCalendar calendar;
                  for (;;) {
                    arrivals.advance(connections.next_batch_size());
                    if (arrivals.size() == 0) break;
                    connections.end_batch(calendar.outlasting(), {});
                    connections.begin_batch(arrivals);
                    calendar.plan(arrivals.times, connections.departures(), *world->kernels);
                    for (int k = 0; k < arrivals.size(); ++k) connections[connections.first_of_batch() + k].width = 1;
                  }
                  return 0.0;
                });
}
BENCHMARK(poisson_floor);

// Best-fit, as a user would write it.
class GapScanner final : public Heuristic {
  std::optional<Channel> place(const Request& request) const override {
    for (int path = 0; path < request.paths(); ++path) {
      const int needs = request.needs(path);
      Gap best = {0, INT32_MAX};
      for (const Gap gap : request.gaps(path)) {
        if (gap.width >= needs && gap.width < best.width) best = gap;
      }
      if (best.width != INT32_MAX) return Channel{path, best.first, needs};
    }
    return std::nullopt;
  }
};

void poisson_plugin(benchmark::State& state) {
  PoissonScenario scenario = deeprmsa();
  scenario.custom_heuristic = std::make_shared<GapScanner>();
  time_requests(state, scenario);
}
BENCHMARK(poisson_plugin);

void poisson_weighted(benchmark::State& state) {
  PoissonScenario scenario = deeprmsa();
  scenario.rate_weights = "1:76:1";
  time_requests(state, scenario);
}
BENCHMARK(poisson_weighted);

// Steps of many environments in turn, with observations and masks. The count is fixed, for perf/gate.
void environments(benchmark::State& state) {
  const PoissonScenario scenario = with_defaults(deeprmsa());
  const EnvironmentSpec spec(*make_world(Setup(), scenario), /*window=*/0, /*shows_spectrum=*/false,
                             /*shows_holding=*/false);
  std::vector<Environment> all;
  all.reserve(state.range(0));
  for (int seed = 0; seed < state.range(0); ++seed) all.emplace_back(spec, seed);
  std::vector<float> values(spec.values());
  std::array<bool, kMaxPaths + 1> allowed{};
  int carried = 0;
  while (state.KeepRunningBatch(state.range(0))) {
    for (Environment& environment : all) {
      environment.observe(values.data(), allowed.data());
      carried += environment.step(static_cast<int>(std::ranges::find(allowed, true) - allowed.begin())) ? 1 : 0;
    }
  }
  state.counters["result"] = carried;
}
BENCHMARK(environments)->Arg(16)->Iterations(200'000);

void naive_poisson(benchmark::State& state) {
  time_requests(state, deeprmsa(), "auto",
                [](const PoissonScenario& scenario, const std::shared_ptr<const RequestWorld>& world) {
                  return naive::simulate(scenario, *world).blocking;
                });
}
BENCHMARK(naive_poisson);

}  // namespace
}  // namespace eonsim
