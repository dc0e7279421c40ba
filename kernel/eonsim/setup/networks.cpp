// Reads or checks the network, and lays out the slices that its links lack or have reserved.
#include "eonsim/setup/networks.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "eonsim/formats/networks/networks.h"
#include "eonsim/formats/tables/reservations.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

void check_custom_links(const Network& network) {
  if (network.links.empty() || network.links.size() > kMaxLinks)
    refuse("custom_network: it needs 1 to ", kMaxLinks, " links");
  const auto is_node = [&](int node) { return node >= 0 && node < std::ssize(network.nodes); };
  for (std::size_t row = 0; row < network.links.size(); ++row) {
    const Link& link = network.links[row];
    const bool has_length = link.metres >= 0 && link.metres <= std::int64_t{kMaxLinkKm} * 1000;
    if (!is_node(link.from) || !is_node(link.to) || link.from == link.to || !has_length)
      refuse("custom_network: link ", row, " needs two different nodes and a length of 0 to ", kMaxLinkKm, " km");
  }
  const std::size_t directed_links = 2 * network.links.size();
  const auto is_count = [](int slices) { return slices >= 0 && slices <= kMaxSlices; };
  if (!network.link_slices.empty() &&
      (network.link_slices.size() != directed_links || !std::ranges::all_of(network.link_slices, is_count)))
    refuse("custom_network: link_slices needs a number from 0 to ", kMaxSlices, " for each direction of each link");
  const auto are_sound = [](const std::vector<Span>& spans) { return std::ranges::all_of(spans, is_sound); };
  if (!network.link_spans.empty() &&
      (network.link_spans.size() != directed_links || !std::ranges::all_of(network.link_spans, are_sound)))
    refuse("custom_network: link_spans needs a list for each direction of each link, with positive losses");
}

// A network that was built in code has not been through a reader's checks.
void check_custom_network(const Network& network) {
  constexpr double kMostWeight = 1e30;
  if (network.nodes.size() < 2 || network.nodes.size() > kMaxNodes)
    refuse("custom_network: it needs 2 to ", kMaxNodes, " nodes");
  check_custom_links(network);
  for (const Node& node : network.nodes) {
    const Place place = node.place.value_or(Place{});
    const bool has_weight = node.gdp_billion_usd > 0 && node.population_millions > 0 &&
                            node.gdp_billion_usd * node.population_millions < kMostWeight;
    const bool has_degrees = std::abs(place.latitude) <= 90 && std::abs(place.longitude) <= 360;
    if (!has_weight || !has_degrees)
      refuse("custom_network: node ", quote(node.name),
             " needs a positive GDP and population, and coordinates in degrees");
  }
}

Network make_network(const Setup& setup, const NetworkSpec& spec) {
  if (!spec.custom)
    return setup.files()->read(spec.columns, [&](ReadContext& reading) { return read_network(spec, reading); });
  setup.notices()->give_all(spec.custom->notices);
  check_custom_network(*spec.custom);
  return *spec.custom;
}

Graph make_graph(const Setup& setup, const NetworkSpec& spec) { return Graph(*get_network(setup, spec)); }

// In one band, for each directed link.
std::vector<int> slices_of_links(const Setup& setup, const BandSpec& spec) {
  const auto network = get_network(setup, spec.network);
  if (!spec.network.link_slices) return std::vector<int>(2 * network->links.size(), spec.slices);
  std::vector<int> slices = network->link_slices;
  if (slices.empty()) refuse_flag("link-slices", "no link of ", spec.network.name, " has a number of slices");
  std::ranges::replace(slices, 0, spec.slices);
  return slices;
}

// Those of the first band. A link's range of absent slices also covers the one that parts that band from the next.
std::vector<ClosedSlices> closed_slices(const Setup& setup, const SpectrumSpec& spec, const BandLayout& layout) {
  const std::vector<int> slices = slices_of_links(setup, spec.band);
  std::vector<ClosedSlices> closed;
  for (std::size_t link = 0; link < slices.size(); link += spec.shared ? 2 : 1) {
    if (spec.shared && slices[link] != slices[link + 1])
      refuse_flag("bidirectional", "a link has another number of slices in each direction");
    closed.push_back({.link = static_cast<LinkId>(link),
                      .first = slices[link],
                      .count = layout.slices + 1 - slices[link],
                      .reserved = false});
  }
  if (spec.reserved.empty()) return closed;
  const auto graph = get_graph(setup, spec.band.network);
  const auto reserved = setup.files()->read(spec.band.network.columns, [&](ReadContext& reading) {
    return read_reservations(reading.open(spec.reserved), reading, *graph, slices, spec.shared);
  });
  closed.insert(closed.end(), reserved.begin(), reserved.end());
  if (layout.count() > 1) setup.notices()->give(spec.reserved + ": its slices are reserved in every band and core");
  return closed;
}

SpectrumPlan make_spectrum_plan(const Setup& setup, const SpectrumSpec& spec) {
  const BandLayout layout = band_layout(setup, spec.band);
  if (layout.row() > kMaxRow)
    refuse_flag("cores", "all cores and bands would have ", layout.row(), " slices, and the limit is ", kMaxRow);
  const std::vector<ClosedSlices> in_first_band = closed_slices(setup, spec, layout);
  SpectrumPlan plan = {.slices = layout.row(), .guard = spec.guard, .closed = {}, .layout = layout};
  for (int band = 0; band < layout.count(); ++band) {
    for (ClosedSlices closed : in_first_band) {
      closed.first += layout.start(band);
      closed.count = std::min(closed.count, plan.slices - closed.first);
      if (closed.count > 0) plan.closed.push_back(closed);
    }
  }
  return plan;
}

}  // namespace

std::shared_ptr<const Network> get_network(const Setup& setup, const NetworkSpec& spec) {
  return setup.cached(spec, make_network, /*capacity=*/16);
}

std::shared_ptr<const Graph> get_graph(const Setup& setup, const NetworkSpec& spec) {
  return setup.cached(spec, make_graph, /*capacity=*/4);
}

BandLayout band_layout(const Setup& setup, const BandSpec& spec) {
  const int slices = spec.network.link_slices ? std::ranges::max(slices_of_links(setup, spec)) : spec.slices;
  return {.slices = slices, .bands = spec.bands, .cores = spec.cores};
}

std::shared_ptr<const SpectrumPlan> get_spectrum_plan(const Setup& setup, const SpectrumSpec& spec) {
  return setup.cached(spec, make_spectrum_plan, /*capacity=*/16);
}

}  // namespace eonsim
