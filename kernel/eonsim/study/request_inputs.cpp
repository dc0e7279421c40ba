// The inputs of the request model.
#include <algorithm>
#include <filesystem>
#include <numeric>

#include "eonsim/formats/tables/recordings.h"
#include "eonsim/formats/tables/replay.h"
#include "eonsim/requests/admission/signal_quality_rule.h"
#include "eonsim/requests/heuristics/catalogue.h"
#include "eonsim/settings/axis.h"
#include "eonsim/settings/presets.h"
#include "eonsim/settings/registry.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/inputs.h"

namespace eonsim {
namespace {

Demands demands_of(const PoissonScenario& scenario, std::span<const Modulation> formats, const SpectrumPlan& band) {
  Demands demands = {!scenario.widths.empty()};
  if (demands.by_width && !scenario.rates.empty()) refuse_flag("widths", "give either --rates or --widths");
  for (const double size : demands.by_width ? number_list("widths", scenario.widths, 1, kMaxSlices)
                                            : number_list("rates", scenario.rates, 0.001, 1e6)) {
    if (demands.by_width && size != std::trunc(size)) refuse_flag("widths", size, " is not a whole number of slices");
    demands.add(size, formats, scenario.physics == "reach" ? FormatLimit::kReach : FormatLimit::kSnr, band.guard);
    const int narrowest = std::ranges::min(std::span(demands.widths).last(formats.size()));
    if (narrowest > band.lanes.slices)
      refuse_flag(demands.by_width ? "widths" : "rates", size, " takes ", narrowest,
                  " slices with the guard, and --slices is ", band.lanes.slices);
  }
  return demands;
}

CumulativeWeights demand_weights(const PoissonScenario& scenario, const Demands& demands) {
  if (scenario.rate_weights.empty()) return {};
  CumulativeWeights weights = number_list("rate-weights", scenario.rate_weights, 0, 1e15);
  if (weights.size() != demands.sizes.size())
    refuse_flag("rate-weights", "there are ", weights.size(), " weights for the ", demands.sizes.size(), " values of ",
                demands.by_width ? "--widths" : "--rates");
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  if (weights.back() == 0) refuse_flag("rate-weights", "all are zero");
  return weights;
}

Cores cores_of(const PoissonScenario& scenario) {
  const bool adjacent = !adjacent_cores(scenario.cores)[0].empty();
  if (!adjacent && scenario.coupling > 0)
    refuse_flag("coupling", "only fibres of 7, 12 or 19 cores have a known layout");
  return {scenario.cores, scenario.coupling.value_or(adjacent ? 1e-10 : 0)};
}

void set_recovery(RequestWorld& world, const PoissonScenario& scenario) {
  world.protection = scenario.protection == "none"        ? Protection::kNone
                     : scenario.protection == "restore"   ? Protection::kRestore
                     : scenario.protection == "dedicated" ? Protection::kDedicated
                                                          : Protection::kShared;
  world.resumes = scenario.resume;
  if (has_failures(scenario) && scenario.replay.empty()) world.per_hour = scenario.erlang / scenario.holding;
  if (!world.failures && world.protection != Protection::kNone) world.failures = std::make_shared<FailurePlan>();
  if (world.failures && scenario.heuristic == "repack")
    refuse_flag("heuristic", "repack cannot be combined with failures or --protection");
  if (has_backups(world.protection) && scenario.physics == "live")
    refuse_flag("protection", scenario.protection,
                " cannot be combined with --physics live, as a backup's noise is not known ahead; full-load works");
  if (!scenario.replay.empty() && scenario.holding != 1)
    refuse_flag("holding", "it cannot be combined with --replay, whose times are taken as hours");
}

void give_heuristic(RequestWorld& world, const PoissonScenario& scenario) {
  world.heuristic = scenario.custom_heuristic;
  world.stateful = scenario.custom_stateful_heuristic;
  if (world.heuristic || world.stateful) return;
  const NamedHeuristic* built_in = built_in_heuristic(scenario.heuristic);
  if (built_in != nullptr) world.heuristic_kind = built_in->kind;
  world.heuristic = built_in != nullptr ? built_in->heuristic : Registry<Heuristic>::find(scenario.heuristic);
  if (!world.heuristic)
    world.stateful =
        built_in != nullptr ? built_in->make(world) : Registry<StatefulHeuristic>::find(scenario.heuristic);
}

}  // namespace

std::vector<Modulation> Inputs::modulations(const PoissonScenario& scenario) const {
  return modulations(scenario, preset_of(scenario).formats);
}

std::shared_ptr<const PathSet> Inputs::paths(const PoissonScenario& scenario) const {
  return paths(scenario, modulations(scenario),
               {.order = path_order(scenario.order),
                .for_requests = true,
                .shared_spectrum = scenario.bidirectional,
                .no_regenerators = scenario.no_regenerators,
                .needs_disjoint_pair = scenario.protection == "dedicated" || scenario.protection == "shared"},
               cores_of(scenario));
}

std::shared_ptr<const CumulativeWeights> Inputs::pair_weights(const PoissonScenario& scenario) const {
  if (scenario.demands.empty()) return nullptr;
  return pair_weights_.get(network_key(scenario) + '\0' + scenario.demands, [&] {
    return read(scenario, [&](ReadContext& reading) {
      const auto topology = network(scenario);
      const Recording recording = read_recording(scenario.demands, *topology, reading, "demands");
      // Only ratios count, so a missing unit does not.
      std::erase_if(reading.notices, [](const std::string& notice) {
        return notice.find("read as Gb/s") != std::string::npos || notice.find("read as Mb/s") != std::string::npos;
      });
      const std::size_t nodes = topology->nodes.size();
      CumulativeWeights weights(nodes * nodes);
      for (const std::uint32_t step : recording.step_of_iteration) {
        for (std::uint32_t k = recording.first_flow_of_step[step]; k < recording.first_flow_of_step[step + 1]; ++k) {
          const Recording::Flow& flow = recording.flows[k];
          if (std::max(flow.from, flow.to) == Recording::kCloud)
            refuse_flag("demands", scenario.demands, " has flows of the cloud, and requests know no data centres");
          weights[flow.from * nodes + flow.to] += flow.mbps;
        }
      }
      if (recording.iterations() > 1)
        reading.note(scenario.demands, "the demands are the mean of its ", recording.iterations(), " steps");
      std::partial_sum(weights.begin(), weights.end(), weights.begin());
      if (weights.back() == 0) refuse_flag("demands", "all demands of ", scenario.demands, " are zero");
      return weights;
    });
  });
}

std::shared_ptr<ReplayReader> Inputs::open_replay(const PoissonScenario& scenario) const {
  if (std::filesystem::is_fifo(scenario.replay) && has_opened_pipe_.exchange(true))
    refuse_flag("replay", "a pipe can be read only once, so it serves one run, without --trace or --spectrum-plot");
  const ReadContext reading(scenario.columns, &checksums_);
  // Some notices come only at the file's end.
  std::shared_ptr<ReplayReader> reader(
      new ReplayReader(reading.open(scenario.replay, UINT64_MAX), reading, *network(scenario)),
      [this](ReplayReader* done) { announce(std::unique_ptr<ReplayReader>(done)->reading().notices); });
  announce(reader->reading().notices);
  return reader;
}

RequestWorld Inputs::world_without_paths(const PoissonScenario& scenario) const {
  if (scenario.custom_heuristic && scenario.custom_stateful_heuristic)
    refuse("custom_stateful_heuristic: it cannot be combined with custom_heuristic");
  if (!scenario.routes.empty() && scenario.order != "length")
    refuse_flag("order", "it cannot be combined with --routes, which keep their own order");
  RequestWorld world = {.graph = graph(scenario),
                        .band = band(scenario, scenario.bidirectional, scenario.cores),
                        .shared_spectrum = scenario.bidirectional,
                        .kernels = &kernels_,
                        .seed = scenario.seed,
                        .warm_up = scenario.warm_up};
  const auto optics = line_system(scenario, modulations(scenario), cores_of(scenario));
  if (scenario.physics == "live") {
    if (scenario.heuristic == "repack") refuse_flag("heuristic", "repack cannot be combined with --physics live");
    const auto tables = signal_tables_.get(optics, [&] { return SignalTables(optics); });
    world.admission_rules.push_back(
        std::make_shared<SignalQualityRule>(tables, modulations(scenario), world.band->guard));
  }
  world.notices = notices_;
  world.failures = failures(scenario, {}, 1);
  if (world.failures &&
      std::ranges::any_of(world.failures->script, [](const Outage& one) { return one.start == one.end; }))
    announce({scenario.failures + ": some outages end as they start, and so have no effect"});
  set_recovery(world, scenario);
  if (!scenario.replay.empty()) {
    if (!scenario.demands.empty() || !scenario.rate_weights.empty())
      refuse_flag("replay", "it cannot be combined with --demands or --rate-weights, as the file has its own requests");
    if (scenario.heuristic == "mscl" && std::filesystem::is_fifo(scenario.replay))
      refuse_flag("replay", "mscl must know the widest request beforehand, so it takes a file and no pipe");
    world.open_replay = [this, scenario] { return open_replay(scenario); };
    return world;
  }
  world.requests = scenario.requests;
  world.erlang = scenario.erlang;
  world.truncated = preset_of(scenario).truncated && !scenario.no_truncate;
  world.demands = demands_of(scenario, modulations(scenario), *world.band);
  world.demand_weights = demand_weights(scenario, world.demands);
  world.pair_weights = pair_weights(scenario);
  return world;
}

void Inputs::check(const PoissonScenario& scenario) const {
  if (!routes(scenario)) check_path_count(*network(scenario), *scenario.paths);
  const RequestWorld world = world_without_paths(scenario);
  if (world.open_replay && !std::filesystem::is_fifo(scenario.replay)) world.open_replay();
}

std::shared_ptr<const RequestWorld> Inputs::world(const PoissonScenario& scenario) const {
  auto made = std::make_shared<RequestWorld>(world_without_paths(scenario));
  made->paths = paths(scenario);
  give_heuristic(*made, scenario);
  return made;
}

}  // namespace eonsim
