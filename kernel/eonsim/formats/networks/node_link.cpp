// Reads JSON with a list of nodes and a list of links, as NetworkX and Flex Net Sim write it.
#include <algorithm>
#include <cmath>

#include "eonsim/formats/networks/attributes.h"
#include "eonsim/formats/networks/readers.h"

namespace eonsim {

Draft read_node_link(const std::string& file, const Tree& root, ReadContext& context) {
  const Tree& nodes = child_of(file, root, "nodes");
  const Tree& links = child_of(file, root, root.find("edges") != nullptr ? "edges" : "links");
  const bool flex_net_sim = !links.children.empty() && links.children[0].find("src") != nullptr;
  Draft draft(file, flex_net_sim ? "Flex Net Sim JSON" : "node-link JSON");
  draft.directed = flex_net_sim || root.get("directed") == "true";
  Attributes attributes(draft, context);
  attributes.describe(root.find("graph") != nullptr ? *root.find("graph") : root);
  for (const Tree& node : nodes.children) attributes.add_node(node);
  for (const Tree& link : links.children) attributes.add_link(link);
  attributes.finish();
  if (root.find("edges") != nullptr && root.find("links") != nullptr)
    context.note(file, "'edges' is read, and 'links' is not used");
  // Layout programs place nodes in the unit square.
  draft.drawing = !nodes.children.empty() && nodes.children[0].find("pos") != nullptr &&
                  std::ranges::all_of(draft.nodes, [](const DraftNode& entry) {
                    const Place place = entry.node.place.value_or(Place{});
                    return std::abs(place.latitude) <= 1 && std::abs(place.longitude) <= 1;
                  });
  return draft;
}

}  // namespace eonsim
