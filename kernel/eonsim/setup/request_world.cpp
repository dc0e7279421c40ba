// Makes the traffic, the admission rules, the protection and the heuristic, and joins them with the parts that both
// models have.
#include "eonsim/setup/request_world.h"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "eonsim/formats/tables/recordings.h"
#include "eonsim/requests/admission/signal_quality_rule.h"
#include "eonsim/requests/heuristics/catalogue.h"
#include "eonsim/settings/registry.h"
#include "eonsim/settings/settings.h"
#include "eonsim/setup/candidates.h"
#include "eonsim/setup/failures.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/setup/networks.h"
#include "eonsim/setup/optics.h"

namespace eonsim {
namespace {

struct PairWeightsSpec {
  friend auto operator<=>(const PairWeightsSpec&, const PairWeightsSpec&) = default;

  NetworkSpec network;
  std::string path;
};

CumulativeWeights make_pair_weights(const Setup& setup, const PairWeightsSpec& spec) {
  const auto network = get_network(setup, spec.network);
  const Recording recording = setup.files()->read(spec.network.columns, [&](ReadContext& reading) {
    Recording read = read_recording(spec.path, *network, reading, "demands");
    // Only ratios count, so a missing unit does not.
    std::erase_if(reading.notices, [](const Notice& notice) { return notice.kind == NoticeKind::kAssumedUnit; });
    if (read.iterations() > 1) reading.note(spec.path, "the demands are the mean of its ", read.iterations(), " steps");
    return read;
  });
  const std::size_t nodes = network->nodes.size();
  CumulativeWeights weights(nodes * nodes);
  for (const std::uint32_t step : recording.step_of_iteration) {
    for (std::uint32_t k = recording.first_flow_of_step[step]; k < recording.first_flow_of_step[step + 1]; ++k) {
      const Recording::Flow& flow = recording.flows[k];
      if (flow.from == Recording::kCloud || flow.to == Recording::kCloud)
        refuse_flag("demands", spec.path, " has flows of the cloud, and requests know no data centres");
      weights[flow.from * nodes + flow.to] += flow.mbps;
    }
  }
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  if (weights.back() == 0) refuse_flag("demands", "all demands of ", spec.path, " are zero");
  return weights;
}

Demands make_demands(const Setup& setup, const RequestWorldSpec& spec, const SpectrumPlan& plan) {
  const FormatsSpec& formats_spec = spec.common.candidates.formats;
  const auto formats = get_formats(setup, formats_spec);
  const FormatLimit limit = formats_spec.physics == Physics::kReach ? FormatLimit::kReach : FormatLimit::kSnr;
  Demands demands = {.by_width = spec.drawn.by_width};
  for (const double size : spec.drawn.sizes) {
    demands.add(size, *formats, limit, plan.guard);
    const int narrowest = std::ranges::min(std::span(demands.widths).last(formats->size()));
    if (narrowest > plan.layout.slices) {
      refuse_flag(demands.by_width ? "widths" : "rates", size, " takes ", narrowest,
                  " slices with the guard, and --slices is ", plan.layout.slices);
    }
  }
  return demands;
}

void add_drawn_traffic(RequestWorld& world, const Setup& setup, const RequestWorldSpec& spec) {
  const DrawnTrafficSpec& drawn = spec.drawn;
  world.requests = drawn.requests;
  world.erlang = drawn.erlang;
  world.truncated = drawn.truncated;
  world.demands = make_demands(setup, spec, *world.spectrum_plan);
  if (!drawn.weights.empty()) {
    std::partial_sum(drawn.weights.begin(), drawn.weights.end(), std::back_inserter(world.demand_weights));
    if (world.demand_weights.back() == 0) refuse_flag("rate-weights", "all are zero");
  }
  if (!drawn.demands.empty()) {
    const PairWeightsSpec weights = {.network = spec.common.network(), .path = drawn.demands};
    world.pair_weights = setup.cached(weights, make_pair_weights, /*capacity=*/4);
  }
}

void add_replay(RequestWorld& world, const Setup& setup, const RequestWorldSpec& spec) {
  world.open_replay = [files = setup.files(), graph = world.graph, path = spec.replay,
                       columns = spec.common.network().columns] {
    return files->open_replay(path, columns, graph->network());
  };
}

// A channel is put to the rules in this order, and the first that turns it down names the cause. The world has no
// paths yet.
void add_admission_rules(RequestWorld& world, const Setup& setup, const RequestWorldSpec& spec) {
  const CandidateSpec& candidates = spec.common.candidates;
  if (candidates.formats.physics == Physics::kLive) {
    world.admission_rules.push_back(std::make_shared<SignalQualityRule>(get_signal_tables(setup, *candidates.line),
                                                                        *get_formats(setup, candidates.formats),
                                                                        world.spectrum_plan->guard));
  }
}

void add_failures(RequestWorld& world, const Setup& setup, const RequestWorldSpec& spec) {
  world.protection = spec.protection;
  world.resumes = spec.resumes;
  if (!spec.common.failures) {
    // Protection has its columns of results, such as the availability, even if nothing fails.
    if (spec.protection != Protection::kNone) world.failures = std::make_shared<FailurePlan>();
    return;
  }
  world.failures = make_failure_plan(setup, *spec.common.failures, {});
  // A drawn request holds for `erlang` units of the run's time on average.
  if (spec.replay.empty()) world.per_hour = spec.drawn.erlang / spec.drawn.holding_hours;
  if (std::ranges::any_of(world.failures->script, [](const Outage& outage) { return outage.start == outage.end; }))
    setup.notices()->give(spec.common.failures->script + ": some outages end as they start, and so have no effect");
}

// A built-in heuristic may look at the rest of the world, so this comes last.
void add_heuristic(RequestWorld& world, const RequestWorldSpec& spec) {
  if (spec.plug_in || spec.stateful_plug_in) {
    world.heuristic = spec.plug_in;
    world.stateful = spec.stateful_plug_in;
  } else if (const NamedHeuristic* built_in = built_in_heuristic(spec.heuristic)) {
    if (built_in->kind == HeuristicKind::kRepack && !world.admission_rules.empty())
      refuse_flag("heuristic", "repack cannot work under an admission rule");
    world.heuristic_kind = built_in->kind;
    world.heuristic = built_in->heuristic;
    if (built_in->make != nullptr) world.stateful = built_in->make(world);
  } else {
    world.heuristic = Registry<Heuristic>::find(spec.heuristic);
    world.stateful = Registry<StatefulHeuristic>::find(spec.heuristic);
  }
}

RequestWorld world_without_paths(const Setup& setup, const RequestWorldSpec& spec) {
  RequestWorld world = {.graph = get_graph(setup, spec.common.network()),
                        .spectrum_plan = get_spectrum_plan(setup, spec.common.spectrum),
                        .shared_spectrum = spec.common.spectrum.shared,
                        .kernels = &setup.kernels(),
                        .notices = setup.notices(),
                        .seed = spec.common.seed,
                        .warm_up = spec.warm_up};
  check_optics(setup, spec.common);
  add_admission_rules(world, setup, spec);
  add_failures(world, setup, spec);
  if (spec.replay.empty()) {
    add_drawn_traffic(world, setup, spec);
  } else {
    add_replay(world, setup, spec);
  }
  return world;
}

}  // namespace

PoissonScenario with_defaults(const Setup& setup, PoissonScenario scenario, WarmUpRule rule) {
  const bool has_default_warm_up = !scenario.warm_up && scenario.replay.empty();
  scenario = with_defaults(std::move(scenario), rule);
  if (!has_default_warm_up || !scenario.link_slices) return scenario;
  PoissonScenario widest = scenario;
  widest.slices = band_layout(setup, band_spec_of(scenario, scenario.cores)).slices;
  scenario.warm_up = default_warm_up(widest, rule);
  return scenario;
}

void check_scenario(const Setup& setup, const PoissonScenario& scenario) {
  const RequestWorldSpec spec = world_spec_of(scenario);
  check_candidates(setup, spec.common.candidates);
  const RequestWorld world = world_without_paths(setup, spec);
  // Opening a file checks its header. A pipe must be left for the run.
  if (world.is_replayed() && !std::filesystem::is_fifo(spec.replay)) world.open_replay();
}

std::shared_ptr<const RequestWorld> make_world(const Setup& setup, const PoissonScenario& scenario) {
  return make_world(setup, world_spec_of(scenario));
}

std::shared_ptr<const RequestWorld> make_world(const Setup& setup, const RequestWorldSpec& spec) {
  auto world = std::make_shared<RequestWorld>(world_without_paths(setup, spec));
  world->paths = get_paths(setup, spec.common.candidates);
  add_heuristic(*world, spec);
  return world;
}

}  // namespace eonsim
