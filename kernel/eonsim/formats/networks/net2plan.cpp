// Reads Net2Plan's .n2p files. A design has a layer for each technology, and the links are taken from the one that
// looks most like the optical layer.
#include <algorithm>
#include <set>
#include <tuple>

#include "eonsim/formats/networks/readers.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

const Tree* fibre_layer(const Tree& design) {
  const std::vector<const Tree*> layers = design.all("layer");
  const auto rank = [](const Tree* layer) {
    const std::string about = lower(cat(layer->get("name"), ' ', layer->get("linkCapacityUnitsName")));
    const bool optical = about.find("wdm") != std::string::npos || about.find("slot") != std::string::npos ||
                         about.find("optical") != std::string::npos;
    return std::tuple(layer->find("link") == nullptr, !optical, layer->get("isDefaultLayer") != "true");
  };
  return layers.empty() ? &design : std::ranges::min(layers, {}, rank);
}

// Net2Plan's library for IP over WDM adds a source and a sink for service chains, and ends their names in a comma.
bool is_virtual_node(const Tree& node) {
  std::string_view name = trim(node.get("name"));
  if (name.ends_with(',')) name.remove_suffix(1);
  return name == "ANYCASTORIGIN" || name == "ANYCASTDESTINATION";
}

}  // namespace

Draft read_net2plan(const std::string& file, const Tree& root, ReadContext& context) {
  const Tree& design = root.find("physicalTopology") != nullptr ? *root.find("physicalTopology") : root;
  Draft draft(file, "Net2Plan");
  draft.directed = true;
  std::set<std::string> virtual_ids;
  int position = 0;
  for (const Tree* node : design.all("node")) {
    // Old files number their nodes by position, and new ones may have several layouts.
    const std::string id = node->get("id").empty() ? std::to_string(position) : std::string(node->get("id"));
    ++position;
    if (is_virtual_node(*node)) {
      virtual_ids.insert(id);
      continue;
    }
    const Tree* at = node->find("xCoord") != nullptr ? node : node->find("layoutCoordinates");
    std::optional<Place> place;
    if (at != nullptr && at->find("xCoord") != nullptr)
      place = {number_of(file, child_of(file, *at, "yCoord")), number_of(file, *at->find("xCoord"))};
    draft.add_node({id, {std::string(node->get("name")), place}, node->line});
  }
  const Tree& layer = *fibre_layer(design);
  for (const Tree* link : layer.all("link")) {
    const std::string from(link->get("originNodeId"));
    const std::string to(link->get("destinationNodeId"));
    if (virtual_ids.contains(from) || virtual_ids.contains(to)) continue;
    const Tree* km = link->find("lengthInKm") != nullptr ? link->find("lengthInKm") : link->find("linkLengthInKm");
    draft.add_link(from, to, km != nullptr ? std::optional(number_of(file, *km)) : std::nullopt, link->line);
  }
  context.count(file, std::ssize(virtual_ids), "virtual nodes for anycast, left out with their links");
  if (design.all("layer").size() > 1)
    context.note(file, "the links are those of the layer ", quote(layer.get("name")),
                 "; the other layers are not used");
  context.note(
      file,
      "only names, coordinates and lengths are used: no capacities, populations, demands, routes or failure states");
  return draft;
}

}  // namespace eonsim
