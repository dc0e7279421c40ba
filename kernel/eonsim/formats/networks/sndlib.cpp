// Reads the nodes and links of an SNDlib file. Its XML and its native text are parsed into trees of the same shape.
#include "eonsim/formats/networks/attributes.h"
#include "eonsim/formats/networks/readers.h"

namespace eonsim {

Draft read_sndlib(const std::string& file, const Tree& root, const char* format, ReadContext& context) {
  const Tree& structure = root.find("networkStructure") != nullptr ? *root.find("networkStructure") : root;
  const Tree& nodes = child_of(file, structure, "nodes");
  Draft draft(file, format);
  draft.drawing = nodes.get("coordinatesType") == "pixel";
  for (const Tree* node : nodes.all("node")) {
    std::optional<Place> place;
    if (const Tree* at = node->find("coordinates")) {
      place = {number_of(file, child_of(file, *at, "y")), number_of(file, child_of(file, *at, "x"))};
    }
    draft.add_node({std::string(node->get("id")), {"", place}, node->line});
  }
  Attributes attributes(draft, context);
  for (const Tree* link : child_of(file, structure, "links").all("link")) attributes.add_link(*link);
  std::string unused = "the links' capacities and costs";
  if (const Tree* paths = root.find("admissiblePaths"); (paths != nullptr && !paths->children.empty()))
    unused += ", and the admissible paths,";
  const Tree* demands = root.find("demands");
  context.note(file, unused, " are not used",
               demands != nullptr && !demands->children.empty()
                   ? "; its demands are, if the file is also given as the traffic"
                   : "");
  return draft;
}

}  // namespace eonsim
