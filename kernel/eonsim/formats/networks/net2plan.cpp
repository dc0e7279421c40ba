// Net2Plan's .n2p. A design has a layer for each technology, and the fibres are in the lowest.
#include <algorithm>
#include <tuple>

#include "eonsim/formats/networks/readers.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

const Tree& fibre_layer(const Tree& design) {
  const std::vector<const Tree*> layers = design.all("layer");
  const auto rank = [](const Tree* layer) {
    const std::string about = lower(cat(layer->get("name"), ' ', layer->get("linkCapacityUnitsName")));
    const bool optical = about.find("wdm") != std::string::npos || about.find("slot") != std::string::npos ||
                         about.find("optical") != std::string::npos;
    return std::tuple(layer->find("link") == nullptr, !optical, layer->get("isDefaultLayer") != "true");
  };
  return layers.empty() ? design : *std::ranges::min(layers, {}, rank);
}

}  // namespace

Draft read_net2plan(const std::string& file, const Tree& root, Reading& reading) {
  const Tree& design = root.find("physicalTopology") != nullptr ? *root.find("physicalTopology") : root;
  Draft draft(file, "Net2Plan");
  draft.directed = true;
  for (const Tree* node : design.all("node")) {
    // Old files number their nodes by position, and new ones may have several layouts.
    const Tree* at = node->find("xCoord") != nullptr ? node : node->find("layoutCoordinates");
    std::optional<Place> place;
    if (at != nullptr && at->find("xCoord") != nullptr)
      place = {number_of(file, child_of(file, *at, "yCoord")), number_of(file, *at->find("xCoord"))};
    const std::string id = node->get("id").empty() ? std::to_string(draft.nodes.size()) : std::string(node->get("id"));
    draft.add_node({id, {std::string(node->get("name")), place}, node->line});
  }
  const Tree& layer = fibre_layer(design);
  for (const Tree* link : layer.all("link")) {
    const Tree* km = link->find("lengthInKm") != nullptr ? link->find("lengthInKm") : link->find("linkLengthInKm");
    draft.add_link(std::string(link->get("originNodeId")), std::string(link->get("destinationNodeId")),
                   km != nullptr ? std::optional(number_of(file, *km)) : std::nullopt, link->line);
  }
  if (design.all("layer").size() > 1)
    reading.note(file, "the links are those of the layer ", quote(layer.get("name")),
                 "; the other layers are not used");
  reading.note(
      file,
      "only names, coordinates and lengths are used: no capacities, populations, demands, routes or failure states");
  return draft;
}

}  // namespace eonsim
