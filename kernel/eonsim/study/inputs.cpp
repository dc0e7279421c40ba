#include "eonsim/study/inputs.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <string_view>
#include <utility>
#include <vector>

#include "eonsim/formats/networks/networks.h"
#include "eonsim/formats/tables/failures.h"
#include "eonsim/formats/tables/modulations.h"
#include "eonsim/formats/tables/reservations.h"
#include "eonsim/formats/tables/routes.h"
#include "eonsim/settings/settings.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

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
  const auto is_count = [](int slices) { return slices >= 0 && slices <= kMaxSlices; };
  if (!network.link_slices.empty() &&
      (network.link_slices.size() != 2 * network.links.size() || !std::ranges::all_of(network.link_slices, is_count)))
    refuse("custom_network: link_slices needs a number from 0 to ", kMaxSlices, " for each direction of each link");
  const auto are_sound = [](const std::vector<Span>& spans) { return std::ranges::all_of(spans, is_sound); };
  if (!network.link_spans.empty() &&
      (network.link_spans.size() != 2 * network.links.size() || !std::ranges::all_of(network.link_spans, are_sound)))
    refuse("custom_network: link_spans needs a list for each direction of each link, with positive losses");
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

}  // namespace

Inputs::Inputs(std::string_view isa, Notify notify)
    : kernels_(kernels_for(isa)), notices_(std::make_shared<Notices>(std::move(notify))) {}

std::string Inputs::network_key(const CommonSettings& settings) {
  return cat(settings.network, '\0', settings.cities, '\0', exact(settings.default_km.value_or(0)), ' ',
             exact(settings.route_factor), ' ', settings.custom_network.get(), ' ', settings.link_slices,
             settings.physics == "reach", settings.columns);
}

void Inputs::announce(const std::vector<std::string>& notices) const {
  for (const std::string& notice : notices) notices_->give(notice);
}

std::map<std::string, std::string> Inputs::checksums(const std::vector<std::string>& paths) const {
  std::map<std::string, std::string> all;
  for (const std::string& path : paths) {
    // Only a file to replay is not read through before the runs.
    if (!checksums_.knows(path)) {
      if (!std::filesystem::is_regular_file(path))
        refuse(path, ": with --out or MPI, a file to replay must be a regular one");
      Lines lines = Lines::of_file(path, UINT64_MAX, &checksums_);
      for (std::string_view line; lines.next(line);) {
      }
    }
    all[path] = checksums_.of(path);
  }
  return all;
}

std::shared_ptr<const Network> Inputs::network(const CommonSettings& settings) const {
  return networks_.get(network_key(settings), [&] {
    if (!settings.custom_network)
      return read(settings, [&](ReadContext& reading) { return read_network(settings, reading); });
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
                [&](ReadContext& reading) { return read_modulations(reading.open(settings.modulations), reading); });
  });
}

std::shared_ptr<const PathSet> Inputs::paths(const CommonSettings& settings, const std::vector<Modulation>& formats,
                                             CandidateRules rules, const Cores& cores) const {
  const auto optics = line_system(settings, formats, cores);
  std::string key =
      cat(network_key(settings), ' ', *settings.paths, ' ', static_cast<int>(rules.order), rules.shared_spectrum,
          rules.no_regenerators, rules.for_requests, rules.needs_disjoint_pair, settings.routes, '\0');
  for (const Modulation& format : formats)
    key += cat(' ', format.rate, ' ', format.slices, ' ', format.reach_metres, ' ', exact(format.snr_db));
  if (optics) {
    key += optics_key(settings, cores);
    rules.noise_of_link = settings.physics == "live" ? optics->least_noise : optics->worst_noise;
    rules.margin_db = settings.margin;
  }
  return paths_.get(key, [&] {
    const auto own = routes(settings);
    rules.routes = own;
    rules.count = *settings.paths;
    rules.formats = formats;
    if (!own) check_path_count(*network(settings), *settings.paths);
    return PathSet(*graph(settings), rules);
  });
}

std::shared_ptr<const RouteTable> Inputs::routes(const CommonSettings& settings) const {
  if (settings.routes.empty()) return nullptr;
  auto table = routes_.get(network_key(settings) + '\0' + settings.routes, [&] {
    return read(settings, [&](ReadContext& reading) {
      return read_routes(reading.open(settings.routes, kMaxRoutesBytes), reading, *graph(settings));
    });
  });
  const auto longest =
      std::ranges::max_element(*table, {}, [](const auto& entry) { return entry.second.size(); })->second.size();
  if (std::cmp_greater(longest, *settings.paths))
    announce({cat(settings.routes, ": of up to ", longest, " routes of a pair, the first ", *settings.paths,
                  " are used (--paths)")});
  return table;
}

std::shared_ptr<const FailurePlan> Inputs::failures(const CommonSettings& settings, const std::vector<bool>& is_dc,
                                                    double unit_hours) const {
  if (!has_failures(settings)) return nullptr;
  FailurePlan plan = {.mean_repair = settings.repair / unit_hours};
  for (const Link& link : settings.failure_rate ? std::span(network(settings)->links) : std::span<const Link>())
    plan.cuts_of_link.push_back(*settings.failure_rate * 1e-12 * static_cast<double>(link.metres) * unit_hours);
  if (!settings.failures.empty()) {
    plan.script = *scripts_.get(
        cat(network_key(settings), '\0', settings.failures, std::string(is_dc.begin(), is_dc.end()), exact(unit_hours)),
        [&] {
          return read(settings, [&](ReadContext& reading) {
            return read_failures(reading.open(settings.failures), reading, *graph(settings), is_dc, unit_hours);
          });
        });
  }
  return std::make_shared<FailurePlan>(std::move(plan));
}

std::shared_ptr<const SpectrumPlan> Inputs::band(const CommonSettings& settings, bool shared_spectrum,
                                                 int cores) const {
  const std::string key = cat(network_key(settings), '\0', settings.reserved, '\0', *settings.slices, ' ',
                              *settings.guard, settings.bands, shared_spectrum, cores);
  return bands_.get(key, [&] {
    const BandLayout all = lanes(settings, cores);
    if (all.row() > kMaxRow)
      refuse_flag("cores", "all cores and bands would have ", all.row(), " slices, and the limit is ", kMaxRow);
    const auto topology = network(settings);
    std::vector<int> slices =
        settings.link_slices ? topology->link_slices : std::vector<int>(2 * topology->links.size());
    std::ranges::replace(slices, 0, *settings.slices);
    std::vector<ClosedSlices> closed;
    for (std::size_t link = 0; link < slices.size(); link += shared_spectrum ? 2 : 1) {
      if (shared_spectrum && slices[link] != slices[link + 1])
        refuse_flag("bidirectional", "a link has another number of slices in each direction");
      closed.push_back({static_cast<LinkId>(link), slices[link], all.slices + 1 - slices[link], false});
    }
    if (!settings.reserved.empty()) {
      const auto reserved = read(settings, [&](ReadContext& reading) {
        return read_reservations(reading.open(settings.reserved), reading, *graph(settings), slices, shared_spectrum);
      });
      closed.insert(closed.end(), reserved.begin(), reserved.end());
      if (all.count() > 1) announce({settings.reserved + ": its slices are reserved in every band and core"});
    }
    SpectrumPlan band = {all.row(), *settings.guard, {}, all};
    for (int lane = 0; lane < all.count(); ++lane) {
      for (ClosedSlices one : closed) {
        one.first += all.start(lane);
        one.count = std::min(one.count, band.slices - one.first);
        if (one.count > 0) band.closed.push_back(one);
      }
    }
    return band;
  });
}

}  // namespace eonsim
