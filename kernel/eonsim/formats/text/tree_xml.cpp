// Parses XML with pugixml, and copies its elements and attributes into a Tree. Elements lose their namespace prefixes.
#include <pugixml.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "eonsim/formats/text/lines.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

std::string without_prefix(std::string_view name) { return std::string(name.substr(name.find(':') + 1)); }

void copy(const pugi::xml_node& element, LineCounter& lines, TreeBuilder& tree) {
  const int line = lines.at(element.offset_debug());
  tree.open(without_prefix(element.name()), line);
  tree.current().text = element.child_value();
  for (const pugi::xml_attribute& attribute : element.attributes())
    tree.leaf(attribute.name(), attribute.value(), line);
  for (const pugi::xml_node& child : element.children()) {
    if (child.type() == pugi::node_element) copy(child, lines, tree);
  }
  tree.close();
}

}  // namespace

Tree parse_xml(const std::string& file, std::string_view text) {
  LineCounter lines(text);
  // pugixml would leave such an entity's name standing in the text, as a wrong name or value.
  if (const std::size_t entity = text.find("<!ENTITY"); entity != std::string_view::npos) {
    refuse_at(file, lines.at(entity), "XML entities are never expanded; remove this declaration and its uses");
  }
  // The size is checked before pugixml builds its own tree. An element takes up to two tags.
  if (std::ranges::count(text, '<') > 2 * kMaxTreeValues)
    refuse_at(file, 1, "more values than the limit of ", kMaxTreeValues, "; reduce the file");
  pugi::xml_document document;
  const auto result = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) refuse_at(file, lines.at(result.offset), "malformed XML: ", result.description());
  TreeBuilder tree(file);
  copy(document.document_element(), lines, tree);
  return std::move(tree.finish().children[0]);
}

}  // namespace eonsim
