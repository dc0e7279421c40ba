// GNPy lists equipment. Its nodes are the ROADMs, and a link is a chain of fibres and amplifiers between two.
#include <algorithm>
#include <map>
#include <utility>

#include "eonsim/formats/networks/attributes.h"
#include "eonsim/formats/networks/readers.h"
#include "eonsim/network/band.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

struct Element {
  const Tree* record = nullptr;
  std::vector<Element*> next;
  bool is_node = false;
  bool visited = false;

  std::string uid() const { return std::string(record->get("uid")); }
  bool is(std::string_view type) const {
    const std::string_view own = record->get("type");
    return own.substr(own.find(':') + 1) == type;  // YANG may put its module first
  }
};

DraftNode node_of(Attributes& attributes, const Element& element) {
  DraftNode node = {element.uid(), {}, element.record->line};
  const Tree* metadata = element.record->find("metadata");
  if (const Tree* location = metadata != nullptr ? metadata->find("location") : nullptr) {
    node.node = {std::string(location->get("city")), attributes.place_of(*location)};
    attributes.note_rest(*location);
  }
  return node;
}

// Moves what signal quality uses out of a fibre's parameters.
Span take_span(const std::string& file, Tree& params) {
  const auto take = [&](std::string_view key) -> std::optional<double> {
    const auto found = std::ranges::find(params.children, key, &Tree::key);
    if (found == params.children.end() || !to_number<double>(found->text)) return std::nullopt;
    const double value = number_of(file, *found);
    params.children.erase(found);
    return value;
  };
  Span span = {0, take("loss_coef")};
  for (const char* key : {"con_in", "con_out", "att_in"}) span.extra_loss_db += take(key).value_or(0);
  if (!is_sound(span))
    refuse_at(file, params.line, "a fibre needs a loss_coef of 0.01 to 10 dB/km, and other losses of 0 to 100 dB");
  return span;
}

// False if the chain holds fibre and ends at no node.
bool follow_chain(Draft& draft, Attributes& attributes, const Element& start, Element* element, bool with_spans) {
  const int line = element->record->line;
  std::optional<double> km;
  std::vector<Span> spans;
  for (; !element->is_node; element = element->next[0]) {
    if (element->is("Transceiver") || element->next.empty()) return !km;
    if (std::exchange(element->visited, true) || element->next.size() > 1) {
      refuse_at(draft.file, element->record->line, "chains of fibre meet or part at ", quote(element->uid()),
                ", which is no ROADM");
    }
    if (!element->is("Fiber") && !element->is("RamanFiber")) continue;
    Tree params = child_of(draft.file, *element->record, "params");
    if (with_spans) spans.push_back(take_span(draft.file, params));
    const auto span = attributes.km_of(params);
    attributes.note_rest(params);
    if (!span || *span < 0)
      refuse_at(draft.file, element->record->line, "the fibre ", quote(element->uid()),
                " needs a length of zero or more");
    km = km.value_or(0) + *span;
    if (with_spans) spans.back().km = *span;
  }
  draft.add_link(start.uid(), element->uid(), km, line);
  draft.links.back().spans = std::move(spans);
  return true;
}

}  // namespace

const Tree* find_gnpy_topology(const Tree& root) {
  if (root.find("elements") != nullptr && root.find("connections") != nullptr) return &root;
  for (const Tree& child : root.children) {
    if (const Tree* inner = child.key.starts_with("gnpy") ? find_gnpy_topology(child) : nullptr) return inner;
  }
  return nullptr;
}

Draft read_gnpy(const std::string& file, const Tree& topology, Reading& reading) {
  std::map<std::string, Element, std::less<>> element_of_uid;
  std::vector<Element*> elements;
  for (const Tree& record : child_of(file, topology, "elements").children) {
    const auto [entry, is_new] = element_of_uid.emplace(record.get("uid"), Element{&record, {}});
    if (!is_new) refuse_at(file, record.line, "the uid ", quote(entry->first), " is used twice");
    elements.push_back(&entry->second);
  }
  for (const Tree& connection : child_of(file, topology, "connections").children) {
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
  Attributes attributes(draft, reading);
  // A line system without ROADMs ends at its transceivers.
  const bool has_roadm = std::ranges::any_of(elements, [](const Element* element) { return element->is("Roadm"); });
  for (Element* element : elements) {
    element->is_node = element->is(has_roadm ? "Roadm" : "Transceiver");
    if (element->is_node) draft.add_node(node_of(attributes, *element));
  }
  std::int64_t dead_ends = 0;
  for (const Element* element : elements) {
    if (!element->is_node) continue;
    for (Element* first : element->next)
      dead_ends += follow_chain(draft, attributes, *element, first, reading.link_spans) ? 0 : 1;
  }
  attributes.finish();
  if (reading.link_spans) {
    reading.note(file,
                 "each fibre's length, loss_coef and connector losses are used, and an amplifier follows it. Not used: "
                 "type_variety, the settings of amplifiers and ROADMs, Fused elements, and Raman pumps");
  }
  reading.count(file, dead_ends, "chains of fibre that end at no ROADM, left out");
  reading.count(
      file,
      std::ranges::count_if(elements, [](const Element* element) { return element->is("Fiber") && !element->visited; }),
      "fibres that no ROADM leads to, left out");
  return draft;
}

}  // namespace eonsim
