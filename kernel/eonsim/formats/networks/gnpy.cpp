// Reads GNPy's JSON, which lists equipment. The nodes are its ROADMs, and a link is a chain of fibres and amplifiers
// between two of them.
#include <algorithm>
#include <map>
#include <utility>

#include "eonsim/formats/networks/attributes.h"
#include "eonsim/formats/networks/gnpy_lines.h"
#include "eonsim/formats/networks/readers.h"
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
  bool is_fibre() const { return is("Fiber") || is("RamanFiber"); }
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

// The elements between a node and the next one, or the place where they end without reaching one.
struct Chain {
  std::vector<const Element*> elements;
  const Element* end = nullptr;  // null if it is no node
};

Chain follow_chain(const std::string& file, Element* element) {
  Chain chain;
  for (; !element->is_node; element = element->next[0]) {
    if (element->is("Transceiver") || element->next.empty()) return chain;
    if (element->visited || element->next.size() > 1)
      refuse_at(file, element->record->line, "chains of fibre meet or part at ", quote(element->uid()),
                ", which is no ROADM");
    element->visited = true;
    chain.elements.push_back(element);
  }
  chain.end = element;
  return chain;
}

void add_equipment(GnpyLines& lines, const Element& element) {
  if (element.is("Fused")) {
    lines.add_fused(*element.record);
  } else if (element.is("Edfa") || element.is("Multiband_amplifier")) {
    lines.add_amplifier(*element.record);
  } else {
    lines.add_unknown();
  }
}

// `lines` is null if only the link's length is wanted.
void add_chain(Draft& draft, Attributes& attributes, const Element& start, const Chain& chain, GnpyLines* lines) {
  std::optional<double> km;
  for (const Element* element : chain.elements) {
    if (!element->is_fibre()) {
      if (lines != nullptr) add_equipment(*lines, *element);
      continue;
    }
    const Tree& params = child_of(draft.file, *element->record, "params");
    const auto fibre_km = attributes.km_of(params);
    if (!fibre_km || *fibre_km < 0)
      refuse_at(draft.file, element->record->line, "the fibre ", quote(element->uid()),
                " needs a length of zero or more");
    if (lines != nullptr) {
      for (const Tree* used : lines->add_fibre(*element->record, params, *fibre_km)) attributes.mark_used(*used);
    }
    attributes.note_rest(params);
    km = km.value_or(0) + *fibre_km;
  }
  const Element& first = chain.elements.empty() ? *chain.end : *chain.elements[0];
  draft.add_link(start.uid(), chain.end->uid(), km, first.record->line);
  if (lines == nullptr) return;
  std::vector<Span> spans = lines->end_line();
  // A link without fibre gets its length, and so its spans, from the rules for untidy networks.
  if (km) draft.links.back().spans = std::move(spans);
}

}  // namespace

const Tree* find_gnpy_topology(const Tree& root) {
  if (root.find("elements") != nullptr && root.find("connections") != nullptr) return &root;
  for (const Tree& child : root.children) {
    if (const Tree* inner = child.key.starts_with("gnpy") ? find_gnpy_topology(child) : nullptr) return inner;
  }
  return nullptr;
}

Draft read_gnpy(const std::string& file, const Tree& topology, ReadContext& context) {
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
  draft.zero_is_unplaced = true;
  Attributes attributes(draft, context);
  // A line system without ROADMs ends at its transceivers.
  const bool has_roadm = std::ranges::any_of(elements, [](const Element* element) { return element->is("Roadm"); });
  for (Element* element : elements) {
    element->is_node = element->is(has_roadm ? "Roadm" : "Transceiver");
    if (element->is_node) draft.add_node(node_of(attributes, *element));
  }
  GnpyLines lines(file);
  std::int64_t dead_ends = 0;
  for (const Element* element : elements) {
    if (!element->is_node) continue;
    for (Element* first : element->next) {
      const Chain chain = follow_chain(file, first);
      if (chain.end != nullptr) {
        add_chain(draft, attributes, *element, chain, context.link_spans ? &lines : nullptr);
      } else if (std::ranges::any_of(chain.elements, &Element::is_fibre)) {
        ++dead_ends;
      }
    }
  }
  attributes.finish();
  if (context.link_spans) lines.give_notices(context);
  context.count(file, dead_ends, "chains of fibre that end at no ROADM, left out");
  context.count(
      file,
      std::ranges::count_if(elements, [](const Element* element) { return element->is_fibre() && !element->visited; }),
      "fibres that no ROADM leads to, left out");
  return draft;
}

}  // namespace eonsim
