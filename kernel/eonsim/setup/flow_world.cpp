// Makes the DCs, the traffic, the forecasts and the allocator, and joins them with the parts that both models have.
#include "eonsim/setup/flow_world.h"

#include <algorithm>
#include <cmath>

#include "eonsim/flows/allocation/adaptive.h"
#include "eonsim/flows/allocation/preemptive.h"
#include "eonsim/flows/forecast/arima.h"
#include "eonsim/flows/traffic/recorded_traffic.h"
#include "eonsim/flows/traffic/sine_traffic.h"
#include "eonsim/formats/tables/recordings.h"
#include "eonsim/network/names.h"
#include "eonsim/setup/candidates.h"
#include "eonsim/setup/failures.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/setup/networks.h"
#include "eonsim/setup/optics.h"

namespace eonsim {
namespace {

struct RecordingSpec {
  friend auto operator<=>(const RecordingSpec&, const RecordingSpec&) = default;

  NetworkSpec network;
  std::string path;
};

Recording make_recording(const Setup& setup, const RecordingSpec& spec) {
  const auto network = get_network(setup, spec.network);
  return setup.files()->read(spec.network.columns,
                             [&](ReadContext& reading) { return read_recording(spec.path, *network, reading); });
}

Roles make_roles(const Setup& setup, const RolesSpec& spec) {
  return {*get_graph(setup, spec.network), spec.dcs, spec.dc_nodes, spec.gdp == Gdp::kPerCapita};
}

// Without a forecaster, forecasts are perfect.
Forecasts make_forecasts(const Setup& setup, const ForecastSpec& spec) {
  std::shared_ptr<const Forecaster> forecaster = spec.plug_in;
  if (spec.kind == ForecastKind::kArima) forecaster = std::make_shared<ArimaForecaster>(setup.kernels());
  return {get_roles(setup, spec.traffic.roles)->is_dc, forecaster};
}

std::shared_ptr<const Allocator> make_allocator(const FlowWorldSpec& spec) {
  switch (spec.allocator) {
    case AllocatorKind::kTdrsa:
      return make_tdrsa();
    case AllocatorKind::kAdaptive:
      return make_adaptive(*spec.max_moves);
    case AllocatorKind::kPreemptive:
      return make_preemptive();
    case AllocatorKind::kPlugIn:
      break;
  }
  return spec.plug_in;
}

void note_idle_outages(const Setup& setup, const FlowWorldSpec& spec, const FailurePlan& plan, int iterations) {
  const std::string& script = spec.common.failures->script;
  Notices& notices = *setup.notices();
  for (const Outage& outage : plan.script) {
    const double first_iteration = std::max(1.0, std::ceil(outage.start));
    if (first_iteration > iterations) {
      notices.give(cat(script, ": some outages start after the last iteration, ", iterations));
    } else if (first_iteration >= outage.end) {
      notices.give(script + ": some outages cover no iteration's start, and so have no effect");
    } else if (outage.links.empty() && !spec.traffic.recording.empty()) {
      notices.give(spec.traffic.recording +
                   ": its flows between DC nodes count as the cities', and go on while a DC is down");
    }
  }
}

// Such a table has rows that work equally far and differ in their slices.
bool has_a_row_for_each_rate(std::span<const Modulation> formats, FormatLimit limit) {
  for (const Modulation& one : formats) {
    for (const Modulation& other : formats) {
      if (is_as_robust(one, other, limit) && is_as_robust(other, one, limit) && one.slices != other.slices) return true;
    }
  }
  return false;
}

FlowWorld world_without_paths(const Setup& setup, const FlowWorldSpec& spec) {
  check_optics(setup, spec.common);
  FlowWorld world = {.graph = get_graph(setup, spec.common.network()),
                     .paths = nullptr,
                     .roles = *get_roles(setup, spec.traffic.roles),
                     .traffic = make_traffic(setup, spec.traffic),
                     .allocator = make_allocator(spec),
                     .kernels = &setup.kernels(),
                     .spectrum_plan = get_spectrum_plan(setup, spec.common.spectrum),
                     .seed = spec.common.seed,
                     .blocked_pairs_may_sleep = spec.allocator == AllocatorKind::kTdrsa,
                     .allocator_is_built_in = spec.allocator != AllocatorKind::kPlugIn};
  if (spec.common.failures) {
    world.failures = make_failure_plan(setup, *spec.common.failures, world.roles.is_dc);
    note_idle_outages(setup, spec, *world.failures, world.iterations());
  }
  return world;
}

}  // namespace

Scenario fit_to_network(const Setup& setup, Scenario scenario, bool dcs_are_given) {
  const auto network = get_network(setup, network_spec_of(scenario));
  const auto nodes = static_cast<int>(network->nodes.size());
  if (!scenario.dc_nodes.empty()) {
    scenario.dcs = static_cast<int>(NodeNames(*network).of_list(scenario.dc_nodes, "dc-nodes").size());
  } else if (!dcs_are_given && scenario.dcs > nodes && scenario.dcs == Scenario().dcs) {
    setup.notices()->give(cat("a network of ", nodes, " nodes has no room for the default ", scenario.dcs,
                              " DCs, and gets ", nodes / 2, "; --dcs gives another number"));
    scenario.dcs = nodes / 2;
  }
  return scenario;
}

std::shared_ptr<const Roles> get_roles(const Setup& setup, const RolesSpec& spec) {
  return setup.cached(spec, make_roles, /*capacity=*/16);
}

std::shared_ptr<const Traffic> make_traffic(const Setup& setup, const FlowTrafficSpec& spec) {
  const auto roles = get_roles(setup, spec.roles);
  if (spec.recording.empty()) {
    const auto graph = get_graph(setup, spec.roles.network);
    return std::make_shared<SineTraffic>(SineModel(*graph, *roles, spec.service_weight, spec.seed), graph->nodes(),
                                         *spec.iterations, *spec.load, spec.resolution, setup.kernels());
  }
  const auto recording = setup.cached(RecordingSpec{.network = spec.roles.network, .path = spec.recording},
                                      make_recording, /*capacity=*/2);
  // A single matrix stands for any number of iterations.
  const int iterations = spec.iterations.value_or(recording->iterations());
  if (iterations > recording->iterations() && recording->iterations() > 1)
    refuse_flag("iterations", iterations, " are more than the ", recording->iterations(), " steps of ", spec.recording);
  auto traffic = std::make_shared<RecordedTraffic>(recording, roles->is_dc, iterations, spec.load, spec.resolution);
  if (traffic->has_ignored_flows())
    setup.notices()->give(spec.recording + ": flows between a DC and the cloud are left out");
  return traffic;
}

std::shared_ptr<const Forecasts> get_forecasts(const Setup& setup, const ForecastSpec& spec) {
  return setup.cached(spec, make_forecasts, /*capacity=*/64);
}

void check_scenario(const Setup& setup, const Scenario& scenario) {
  const FlowWorldSpec spec = world_spec_of(scenario);
  check_candidates(setup, spec.common.candidates);
  world_without_paths(setup, spec);
}

FlowWorld make_world(const Setup& setup, const Scenario& scenario) {
  return make_world(setup, world_spec_of(scenario));
}

FlowWorld make_world(const Setup& setup, const FlowWorldSpec& spec) {
  // The paths come first, as they refuse a network that is too large before its traffic takes any memory.
  const auto paths = get_paths(setup, spec.common.candidates);
  if (has_a_row_for_each_rate(paths->formats, paths->format_limit())) {
    setup.notices()->give(cat(spec.common.candidates.formats.file,
                              ": in the paper's model a path takes one row for all rates, ",
                              "the one with the most Gb/s per slice"));
  }
  FlowWorld world = world_without_paths(setup, spec);
  world.paths = paths;
  return world;
}

FlowRun make_run(const Setup& setup, const Scenario& scenario, Profile* profile) {
  const auto world = std::make_shared<FlowWorld>(make_world(setup, scenario));
  if (profile != nullptr && allocator_kind_of(scenario) == AllocatorKind::kTdrsa)
    world->allocator = make_tdrsa(&profile->steps);
  // Forecasts cannot be moved, so std::make_shared() could not take them.
  const std::shared_ptr<const Forecasts> forecasts(new Forecasts(make_forecasts(setup, forecast_spec_of(scenario))));
  return {world, Relocator(relocation_spec_of(scenario), forecasts), profile};
}

}  // namespace eonsim
