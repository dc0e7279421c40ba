// Benchmarks of the kernel's parts, each alone: first-fit, the paper's search, paths, traffic, ARIMA and the store.
#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "eonsim/flows/allocation/quiet_ranges.h"
#include "eonsim/flows/forecast/arima.h"
#include "eonsim/flows/search/searcher.h"
#include "eonsim/settings/settings.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/networks.h"
#include "eonsim/setup/setup.h"
#include "eonsim/study/store.h"
#include "eonsim/study/study.h"
#include "eonsim/study/sweep.h"
#include "eonsim/support/parallel.h"
#include "isas.h"
#include "reference/naive_network.h"
#include "reference/samples.h"

namespace eonsim {
namespace {

FlowRun played_for_a_while(const std::string& isa) {
  FlowRun run = make_run(Setup(isa), with_defaults(Scenario()));
  run.advance(300);
  return run;
}

// Every candidate path in turn, on the spectrum of a default run at iteration 300.
template <class Copy>
void search_all(benchmark::State& state, const std::string& isa, const Copy& copy) {
  const FlowRun run = played_for_a_while(isa);
  const auto spectrum = copy(run.state().ledger.spectrum());
  const PathSet& paths = *run.world().paths;
  std::uint32_t path = 0;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(spectrum.first_fit(paths.links(path), 7));
    ++path;
    if (path == paths.first_path_of_pair.back()) path = 0;
  }
}

void first_fit(benchmark::State& state, const std::string& isa) {
  search_all(state, isa, [](const Spectrum& spectrum) { return spectrum; });
}
const bool kFirstFit = for_each_isa("first_fit", first_fit, benchmark::kNanosecond);

void naive_first_fit(benchmark::State& state) {
  search_all(state, "auto", [](const Spectrum& spectrum) {
    naive::SliceTable table(spectrum.links(), spectrum.slices());
    for (int link = 0; link < spectrum.links(); ++link) {
      const auto id = static_cast<LinkId>(link);
      for (int slice = 0; slice < spectrum.slices(); ++slice) {
        if (!spectrum.is_free(id, slice)) table.occupy({&id, 1}, slice, 1);
      }
    }
    return table;
  });
}
BENCHMARK(naive_first_fit);

void paths(benchmark::State& state) {
  const auto graph = get_graph(Setup(), network_spec_of(Scenario()));
  with_threads(1, [&] {
    while (state.KeepRunning()) benchmark::DoNotOptimize(PathSet(*graph, {.count = static_cast<int>(state.range())}));
  });
}
BENCHMARK(paths)->ArgName("lambda")->Arg(5)->Arg(30)->Unit(benchmark::kMillisecond);

// A default run's frames. With kWithPass, also the vector pass over all pairs in each: the floor under any allocator.
template <bool kWithPass>
void frames(benchmark::State& state, const std::string& isa) {
  const Setup setup(isa);
  const Scenario scenario = with_defaults(Scenario());
  const FlowWorld world = make_world(setup, scenario);
  while (state.KeepRunning()) {
    const auto traffic = make_traffic(setup, traffic_spec_of(scenario));
    State run(world);
    FlowFrames<Units> frames(*traffic);
    QuietRanges<Units> ranges(frames);
    const DuePairs due(traffic->layout().pairs);
    frames.assign_clients(run);
    for (run.t = 1; run.t <= traffic->iterations(); ++run.t) {
      frames.load(run, world.roles.dcs);
      if (kWithPass) ranges.pass(*world.kernels, due.bits());
    }
  }
}
const bool kTraffic = for_each_isa("traffic", frames</*kWithPass=*/false>, benchmark::kMillisecond);
const bool kFloor = for_each_isa("floor", frames</*kWithPass=*/true>, benchmark::kMillisecond);

// A default run at iteration 300, with its blocked pairs asleep.
struct BusyNetwork {
  explicit BusyNetwork(const std::string& isa)
      : run(played_for_a_while(isa)),
        ledger(run.state().ledger),
        due(ledger.paths().pairs()),
        searcher(ledger.paths(), ledger.spectrum(), *run.world().kernels, due) {
    for (int pair = 0; pair < ledger.paths().pairs(); ++pair) {
      if (ledger.missing(pair) > 0) searcher.watch(pair);
      if (!ledger.lightpaths(pair).empty()) carried_pairs.push_back(pair);
    }
  }

  FlowRun run;
  Ledger ledger;
  DuePairs due;
  Searcher searcher;
  std::vector<int> carried_pairs;
};

// Each pair in turn searches for its whole flow, as TDRSA's step 2 does.
void search(benchmark::State& state, const std::string& isa) {
  BusyNetwork network(isa);
  for (std::size_t k = 0; state.KeepRunning(); k = k + 1 < network.carried_pairs.size() ? k + 1 : 0) {
    const int pair = network.carried_pairs[k];
    benchmark::DoNotOptimize(network.searcher.search(pair, network.ledger.flow(pair)));
  }
}
const bool kSearch = for_each_isa("search", search, benchmark::kNanosecond);

// Each pair in turn releases a channel, which is tested against all sleepers, and occupies it again.
void release(benchmark::State& state, const std::string& isa) {
  BusyNetwork network(isa);
  for (std::size_t k = 0; state.KeepRunning(); k = k + 1 < network.carried_pairs.size() ? k + 1 : 0) {
    const int pair = network.carried_pairs[k];
    const Channel channel = network.ledger.lightpaths(pair)[0].channel;
    network.searcher.release(pair, channel);
    network.searcher.occupy(pair, channel);
  }
}
const bool kRelease = for_each_isa("release", release, benchmark::kNanosecond);

// Each client's service series in turn.
void arima(benchmark::State& state) {
  const FlowWorld world = make_world(Setup(), with_defaults(Scenario()));
  auto series = node_series(*world.traffic, Series::kService, 1, static_cast<int>(state.range()));
  std::erase_if(series, [](const Values& values) { return std::ranges::max(values) == 0; });
  Values future(state.range());
  for (std::size_t k = 0; state.KeepRunning(); ++k)
    benchmark::DoNotOptimize(auto_arima(series[k % series.size()], future));
}
BENCHMARK(arima)->ArgName("window")->Arg(50)->Arg(300)->Unit(benchmark::kMicrosecond);

// What the one writer of a sweep spends on a run, if rows come one at a time.
void writer(benchmark::State& state) {
  const FlowGrid grid({{{"policy", "all"}, {"alpha", "1:500:1"}, {"beta-r", "0.05:0.5:0.05"}}, 1000});
  std::string folder = std::filesystem::temp_directory_path() / "eonsim-bench-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) {
    state.SkipWithError("no temporary folder");
    return;
  }
  const Setup setup;
  const ExecutionContext execution = {.setup = setup, .command = "sweep", .folder = folder + "/rows"};
  const Study study(grid, execution);
  Store store(folder, {});
  // Most of these have all their digits, as real results do.
  const Metrics metrics = {.bbp = 2 / 3.0,
                           .unserved = 1 / 13.0,
                           .blocked_pairs = 1 / 27.0,
                           .relocations = 4,
                           .carried_gbps = 1e6 / 19,
                           .setups = 1 / 7.0,
                           .moves = 1 / 3.0,
                           .resizes = 0,
                           .transponders = 1e4 / 7,
                           .regenerators = 1 / 9.0,
                           .forecasts = 294,
                           .fallbacks = 2,
                           .seconds = 1 / 999.0};
  for (std::uint64_t run = 0; state.KeepRunning(); ++run) {
    std::string line;
    study.append_line(line, {grid.task(run), grid.results_of(metrics)});
    store.append({&run, 1}, line);
  }
  std::filesystem::remove_all(folder);
}
BENCHMARK(writer)->Unit(benchmark::kMicrosecond)->UseRealTime();

}  // namespace
}  // namespace eonsim
