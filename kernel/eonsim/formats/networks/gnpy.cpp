// GNPy lists equipment. Its nodes are the ROADMs, and a link is a chain of fibres and amplifiers between two.
#include <algorithm>
#include <map>
#include <utility>

#include "eonsim/formats/networks/draft.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

struct Element {
  const Tree* record = nullptr;
  std::vector<Element*> next;
  bool is_node = false;
  bool visited = false;

  std::string uid() const { return std::string(record->get("uid")); }
  bool is(std::string_view type) const { return record->get("type") == type; }
};

DraftNode node_of(const std::string& file, const Element& element) {
  DraftNode node = {element.uid(), {}, element.record->line};
  const Tree* metadata = element.record->find("metadata");
  if (const Tree* location = metadata != nullptr ? metadata->find("location") : nullptr) {
    node.node = {std::string(location->get("city")), place_of(file, *location)};
  }
  return node;
}

void follow_chain(Draft& draft, const Element& start, Element* element) {
  const int line = element->record->line;
  std::optional<double> km;
  for (; !element->is_node; element = element->next[0]) {
    if (element->is("Transceiver") || element->next.empty()) return;
    if (std::exchange(element->visited, true) || element->next.size() > 1) {
      refuse_at(draft.file, element->record->line, "chains of fibre meet or part at ", quote(element->uid()),
                ", which is no ROADM");
    }
    if (!element->is("Fiber") && !element->is("RamanFiber")) continue;
    const auto span = km_of(draft.file, child_of(draft.file, *element->record, "params"));
    if (!span || *span < 0)
      refuse_at(draft.file, element->record->line, "the fibre ", quote(element->uid()),
                " needs a length of zero or more");
    km = km.value_or(0) + *span;
  }
  draft.add_link(start.uid(), element->uid(), km, line);
}

}  // namespace

Draft read_gnpy(const std::string& file, const Tree& root) {
  std::map<std::string, Element, std::less<>> element_of_uid;
  std::vector<Element*> elements;
  for (const Tree& record : child_of(file, root, "elements").children) {
    const auto [entry, is_new] = element_of_uid.emplace(record.get("uid"), Element{&record, {}});
    if (!is_new) refuse_at(file, record.line, "the uid ", quote(entry->first), " is used twice");
    elements.push_back(&entry->second);
  }
  for (const Tree& connection : child_of(file, root, "connections").children) {
    const auto end = [&](const char* key) {
      const auto found = element_of_uid.find(connection.get(key));
      if (found == element_of_uid.end())
        refuse_at(file, connection.line, "a connection leads to the unknown element ", quote(connection.get(key)));
      return &found->second;
    };
    end("from_node")->next.push_back(end("to_node"));
  }

  Draft draft(file, "GNPy JSON");
  draft.directed = true;
  // A line system without ROADMs ends at its transceivers.
  const bool has_roadm = std::ranges::any_of(elements, [](const Element* element) { return element->is("Roadm"); });
  for (Element* element : elements) {
    element->is_node = element->is(has_roadm ? "Roadm" : "Transceiver");
    if (element->is_node) draft.add_node(node_of(file, *element));
  }
  for (const Element* element : elements) {
    if (!element->is_node) continue;
    for (Element* first : element->next) follow_chain(draft, *element, first);
  }
  return draft;
}

}  // namespace eonsim
