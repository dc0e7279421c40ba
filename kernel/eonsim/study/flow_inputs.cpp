// The inputs of the paper's model.
#include <cmath>

#include "eonsim/flows/allocation/adaptive.h"
#include "eonsim/flows/forecast/arima.h"
#include "eonsim/flows/traffic/recorded_traffic.h"
#include "eonsim/flows/traffic/sine_traffic.h"
#include "eonsim/formats/tables/recordings.h"
#include "eonsim/network/names.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/inputs.h"

namespace eonsim {
namespace {

Forecasts make_forecasts(const Scenario& scenario, const FlowWorld& world) {
  if (scenario.custom_forecaster) return {world.roles.is_dc, scenario.custom_forecaster};
  return {world.roles.is_dc,
          scenario.forecast == "arima" ? std::make_shared<ArimaForecaster>(*world.kernels) : nullptr};
}

void check_physics(const Scenario& scenario) {
  if (scenario.physics == "live")
    refuse_flag("physics", "live works for requests only; the paper's model takes full-load");
  if (scenario.bands == "C+L" && 2 * *scenario.slices >= kMaxSlices)
    refuse_flag("bands", "in the paper's model, two bands can have up to ", (kMaxSlices - 1) / 2, " slices each");
}

std::vector<std::string> notices_on_outages(const Scenario& scenario, const FailurePlan& plan, int iterations) {
  std::vector<std::string> notices;
  for (const Outage& outage : plan.script) {
    const double first_iteration = std::max(1.0, std::ceil(outage.start));
    if (first_iteration > iterations) {
      notices.push_back(cat(scenario.failures, ": some outages start after the last iteration, ", iterations));
    } else if (first_iteration >= outage.end) {
      notices.push_back(scenario.failures + ": some outages cover no iteration's start, and so have no effect");
    } else if (outage.links.empty() && !scenario.traffic.empty()) {
      notices.push_back(scenario.traffic +
                        ": its flows between DC nodes count as the cities', and go on while a DC is down");
    }
  }
  return notices;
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

}  // namespace

std::string settings_key(const Scenario& scenario, Stage last) {
  std::string key =
      cat(scenario.custom_network.get(), ' ', last >= Stage::kAllocation ? scenario.custom_allocator.get() : nullptr);
  for (const auto& setting : scenario_settings()) {
    // Traffic does not depend on the paths.
    if (setting.stage > last || (setting.stage == Stage::kPaths && last < Stage::kAllocation)) continue;
    key.append(1, '\0').append(setting.get(scenario));
  }
  return key;
}

Mbps resolution_of(const Scenario& scenario) {
  const auto resolution = static_cast<Mbps>(std::llround(*scenario.resolution * 1000));
  if (std::abs(*scenario.resolution * 1000 - resolution) > 1e-6)
    refuse_flag("resolution", *scenario.resolution, " is not a multiple of 0.001 Gb/s");
  return resolution;
}

std::shared_ptr<const PathSet> Inputs::paths(const Scenario& scenario) const {
  check_physics(scenario);
  auto all = paths(scenario, modulations(scenario, paper_modulations()), {});
  if (has_a_row_for_each_rate(all->formats, all->format_limit())) {
    announce({cat(scenario.modulations, ": in the paper's model a path takes one row for all rates, ",
                  "the one with the most Gb/s per slice")});
  }
  return all;
}

Scenario Inputs::fitted(Scenario scenario, bool as_given) const {
  const auto topology = network(scenario);
  const auto nodes = static_cast<int>(topology->nodes.size());
  if (!scenario.dc_nodes.empty()) {
    scenario.dcs = static_cast<int>(NodeNames(*topology).of_list(scenario.dc_nodes, "dc-nodes").size());
  } else if (!as_given && scenario.dcs == Scenario().dcs && scenario.dcs > nodes) {
    announce({cat("a network of ", nodes, " nodes has no room for the default ", scenario.dcs, " DCs, and gets ",
                  nodes / 2, "; --dcs gives another number")});
    scenario.dcs = nodes / 2;
  }
  return scenario;
}

Roles Inputs::roles(const Scenario& scenario) const {
  return {*graph(scenario), scenario.dcs, scenario.dc_nodes, scenario.gdp == "per-capita"};
}

std::shared_ptr<const Traffic> Inputs::traffic(const Scenario& scenario, const Roles& roles) const {
  const Mbps resolution = resolution_of(scenario);
  if (scenario.traffic.empty()) {
    const auto topology = graph(scenario);
    return std::make_shared<SineTraffic>(SineModel(*topology, roles, scenario.service_weight, scenario.seed),
                                         topology->nodes(), *scenario.iterations, *scenario.load, resolution, kernels_);
  }
  if (scenario.service_weight != 1) refuse_flag("service-weight", "it applies to the sine model, not to --traffic");
  const auto recording = recordings_.get(network_key(scenario) + '\0' + scenario.traffic, [&] {
    return read(scenario,
                [&](ReadContext& reading) { return read_recording(scenario.traffic, *network(scenario), reading); });
  });
  const int iterations = scenario.iterations.value_or(recording->iterations());
  if (iterations > recording->iterations() && recording->iterations() > 1)
    refuse_flag("iterations", iterations, " are more than the ", recording->iterations(), " steps of ",
                scenario.traffic);
  auto played = std::make_shared<RecordedTraffic>(recording, roles.is_dc, iterations, scenario.load, resolution);
  if (played->leaves_out()) announce({scenario.traffic + ": flows between a DC and the cloud are left out"});
  return played;
}

void Inputs::check(const Scenario& scenario) const {
  if (!routes(scenario)) check_path_count(*network(scenario), *scenario.paths);
  check_physics(scenario);
  band(scenario, false);
  line_system(scenario, modulations(scenario, paper_modulations()));
  const Roles hosts = roles(scenario);
  const int iterations = traffic(scenario, hosts)->iterations();
  if (const auto plan = failures(scenario, hosts.is_dc, scenario.iteration_hours))
    announce(notices_on_outages(scenario, *plan, iterations));
}

FlowWorld Inputs::world(const Scenario& scenario) const {
  auto candidates = paths(scenario);
  Roles hosts = roles(scenario);
  auto flows = traffic(scenario, hosts);
  auto plan = failures(scenario, hosts.is_dc, scenario.iteration_hours);
  if (plan) announce(notices_on_outages(scenario, *plan, flows->iterations()));
  std::shared_ptr<const Allocator> allocator = scenario.custom_allocator;
  if (!allocator) allocator = scenario.allocator == "adaptive" ? make_adaptive(*scenario.max_moves) : make_tdrsa();
  return {graph(scenario),       std::move(candidates), std::move(hosts),
          std::move(flows),      std::move(allocator),  &kernels_,
          band(scenario, false), scenario.seed,         !scenario.custom_allocator && scenario.allocator == "tdrsa",
          std::move(plan)};
}

std::shared_ptr<const Forecasts> Inputs::forecasts(const Scenario& scenario, const FlowWorld& world) const {
  return forecasts_.get(cat(settings_key(scenario, Stage::kSeed), scenario.forecast, scenario.custom_forecaster.get()),
                        [&] { return make_forecasts(scenario, world); });
}

FlowRun Inputs::flow_run(const Scenario& scenario, Profile* profile) const {
  const auto own = std::make_shared<FlowWorld>(world(scenario));
  if (profile != nullptr && scenario.allocator == "tdrsa") own->allocator = make_tdrsa(&profile->steps);
  const std::shared_ptr<const Forecasts> forecasts(new Forecasts(make_forecasts(scenario, *own)));
  return {own, Relocator(scenario, forecasts), profile};
}

}  // namespace eonsim
