// Reads the first graph of a GML file.
#include "eonsim/formats/networks/attributes.h"
#include "eonsim/formats/networks/readers.h"

namespace eonsim {

Draft read_gml(const std::string& file, const Tree& root, ReadContext& context) {
  const Tree& graph = child_of(file, root, "graph");
  Draft draft(file, "GML");
  draft.directed = graph.get("directed") == "1";
  Attributes attributes(draft, context);
  attributes.describe(graph);
  for (const Tree* node : graph.all("node")) attributes.add_node(*node);
  for (const Tree* edge : graph.all("edge")) attributes.add_link(*edge);
  attributes.finish();
  context.count(file, std::ssize(root.all("graph")) - 1 + std::ssize(graph.all("graph")), "further graphs, not used");
  return draft;
}

}  // namespace eonsim
