#include "eonsim/study/inputs.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "eonsim/flows/allocation/adaptive.h"
#include "eonsim/flows/forecast/arima.h"
#include "eonsim/flows/traffic/recorded_traffic.h"
#include "eonsim/flows/traffic/sine_traffic.h"
#include "eonsim/formats/networks/networks.h"
#include "eonsim/formats/tables/modulations.h"
#include "eonsim/formats/tables/recordings.h"
#include "eonsim/network/names.h"
#include "eonsim/requests/poisson.h"
#include "eonsim/settings/settings.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

std::string network_key(const CommonSettings& settings) {
  return cat(settings.network, '\0', settings.cities, '\0', exact(settings.default_km.value_or(0)), ' ',
             exact(settings.route_factor), ' ', settings.custom_network.get(), ' ', settings.columns);
}

// A network that was built in code has not been through a reader's checks.
Network checked_network(const Network& network) {
  const auto nodes = std::ssize(network.nodes);
  if (nodes < 2 || nodes > kMaxNodes) refuse("custom_network: it needs 2 to ", kMaxNodes, " nodes");
  if (network.links.empty() || network.links.size() > kMaxLinks)
    refuse("custom_network: it needs 1 to ", kMaxLinks, " links");
  for (const Link& link : network.links) {
    if (std::min(link.from, link.to) < 0 || std::max(link.from, link.to) >= nodes || link.from == link.to ||
        link.metres < 0 || link.metres > std::int64_t{kMaxLinkKm} * 1000) {
      refuse("custom_network: link ", &link - network.links.data(), " needs two different nodes and a length of 0 to ",
             kMaxLinkKm, " km");
    }
  }
  for (const Node& node : network.nodes) {
    const Place place = node.place.value_or(Place{});
    if (!(node.gdp_billion_usd > 0 && node.population_millions > 0 &&
          node.gdp_billion_usd * node.population_millions < 1e30 && std::abs(place.latitude) <= 90 &&
          std::abs(place.longitude) <= 360)) {
      refuse("custom_network: node ", quote(node.name),
             " needs a positive GDP and population, and coordinates in degrees");
    }
  }
  return network;
}

Forecasts make_forecasts(const Scenario& scenario, const World& world) {
  if (scenario.custom_forecaster) return {world.roles.is_dc, scenario.custom_forecaster};
  return {world.roles.is_dc, scenario.forecast == "arima" ? std::make_shared<ArimaForecaster>() : nullptr};
}

std::vector<Modulation> default_modulations(const PoissonScenario& scenario) {
  return scenario.preset == "deeprmsa" ? deeprmsa_modulations() : paper_modulations();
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

Mbps quantum_of(const Scenario& scenario) {
  const auto quantum = static_cast<Mbps>(std::llround(*scenario.resolution * 1000));
  if (std::abs(*scenario.resolution * 1000 - quantum) > 1e-6)
    refuse("--resolution: ", *scenario.resolution, " is not a multiple of 0.001 Gb/s");
  return quantum;
}

Inputs::Inputs(std::string_view isa, Notify notify) : kernels_(kernels_for(isa)), notify_(std::move(notify)) {}

void Inputs::announce(const std::vector<std::string>& notices) const {
  const std::lock_guard lock(mutex_);
  for (const std::string& notice : notices) {
    if (notify_ && announced_.insert(notice).second) notify_(notice);
  }
}

template <class Read>
auto Inputs::read(const CommonSettings& settings, const Read& reader) const {
  Reading reading(settings.columns, &checksums_);
  auto value = reader(reading);
  announce(reading.notices);
  return value;
}

std::map<std::string, std::string> Inputs::checksums(const std::vector<std::string>& paths) const {
  std::map<std::string, std::string> all;
  for (const std::string& path : paths) all[path] = checksums_.of(path);
  return all;
}

std::shared_ptr<const Network> Inputs::network(const CommonSettings& settings) const {
  return networks_.get(network_key(settings), [&] {
    if (!settings.custom_network)
      return read(settings, [&](Reading& reading) { return read_network(settings, reading); });
    announce(settings.custom_network->notices);
    return checked_network(*settings.custom_network);
  });
}

std::shared_ptr<const Graph> Inputs::graph(const CommonSettings& settings) const {
  return graphs_.get(network_key(settings), [&] { return Graph(*network(settings)); });
}

std::vector<Modulation> Inputs::modulations(const CommonSettings& settings, std::vector<Modulation> otherwise) const {
  if (settings.modulations.empty()) return otherwise;
  return *modulations_.get(settings.modulations + '\0' + settings.columns, [&] {
    return read(settings,
                [&](Reading& reading) { return read_modulations(reading.open(settings.modulations), reading); });
  });
}

std::shared_ptr<const PathSet> Inputs::paths(const CommonSettings& settings, const std::vector<Modulation>& formats,
                                             PathOrder order, bool shared_spectrum) const {
  std::string key = cat(network_key(settings), ' ', *settings.paths, ' ', order == PathOrder::kHops, shared_spectrum);
  for (const Modulation& format : formats) key += cat(' ', format.rate, ' ', format.slices, ' ', format.reach_metres);
  return paths_.get(key, [&] {
    check_path_count(*network(settings), *settings.paths);
    return PathSet(*graph(settings), *settings.paths, formats, order, shared_spectrum);
  });
}

std::shared_ptr<const PathSet> Inputs::paths(const Scenario& scenario) const {
  return paths(scenario, modulations(scenario, paper_modulations()), PathOrder::kLength, false);
}

std::shared_ptr<const PathSet> Inputs::paths(const PoissonScenario& scenario) const {
  return paths(scenario, modulations(scenario, default_modulations(scenario)),
               scenario.order == "hops" ? PathOrder::kHops : PathOrder::kLength, scenario.bidirectional);
}

Scenario Inputs::fitted(Scenario scenario, bool as_given) const {
  const auto topology = network(scenario);
  const auto nodes = static_cast<int>(topology->nodes.size());
  if (!scenario.dc_nodes.empty()) {
    scenario.dcs = static_cast<int>(NodeNames(*topology).of_list(scenario.dc_nodes, "--dc-nodes").size());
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
  const Mbps quantum = quantum_of(scenario);
  if (scenario.traffic.empty()) {
    const auto topology = graph(scenario);
    return std::make_shared<SineTraffic>(SineModel(*topology, roles, scenario.service_weight, scenario.seed),
                                         topology->nodes(), *scenario.iterations, *scenario.load, quantum, kernels_);
  }
  if (scenario.service_weight != 1) refuse("--service-weight: it applies to the sine model, not to --traffic");
  const auto recording = recordings_.get(network_key(scenario) + '\0' + scenario.traffic, [&] {
    return read(scenario,
                [&](Reading& reading) { return read_recording(scenario.traffic, *network(scenario), reading); });
  });
  const int iterations = scenario.iterations.value_or(recording->iterations());
  if (iterations > recording->iterations() && recording->iterations() > 1)
    refuse("--iterations: ", iterations, " are more than the ", recording->iterations(), " steps of ",
           scenario.traffic);
  auto played = std::make_shared<RecordedTraffic>(recording, roles.is_dc, iterations, scenario.load, quantum);
  if (played->leaves_out()) announce({scenario.traffic + ": flows between a DC and the cloud are left out"});
  return played;
}

void Inputs::check(const Scenario& scenario) const {
  check_path_count(*network(scenario), *scenario.paths);
  modulations(scenario, {});
  traffic(scenario, roles(scenario));
}

void Inputs::check(const PoissonScenario& scenario) const {
  check_path_count(*network(scenario), *scenario.paths);
  const Demands demands(scenario, modulations(scenario, default_modulations(scenario)));
}

World Inputs::world(const Scenario& scenario) const {
  auto candidates = paths(scenario);
  Roles hosts = roles(scenario);
  auto flows = traffic(scenario, hosts);
  std::shared_ptr<const Allocator> allocator = scenario.custom_allocator;
  if (!allocator) allocator = scenario.allocator == "adaptive" ? make_adaptive(*scenario.max_moves) : make_tdrsa();
  return {graph(scenario), std::move(candidates), std::move(hosts), std::move(flows), std::move(allocator),
          &kernels_,       *scenario.slices,      *scenario.guard,  scenario.seed};
}

std::shared_ptr<const Forecasts> Inputs::forecasts(const Scenario& scenario, const World& world) const {
  return forecasts_.get(cat(settings_key(scenario, Stage::kSeed), scenario.forecast, scenario.custom_forecaster.get()),
                        [&] { return make_forecasts(scenario, world); });
}

LoneRun Inputs::lone_run(const Scenario& scenario, Profile* profile) const {
  const auto own = std::make_shared<World>(world(scenario));
  if (profile != nullptr && scenario.allocator == "tdrsa") own->allocator = make_tdrsa(&profile->steps);
  const std::shared_ptr<const Forecasts> forecasts(new Forecasts(make_forecasts(scenario, *own)));
  return {own, Relocator(scenario, forecasts), profile};
}

}  // namespace eonsim
