// Reads GraphML. It declares its attributes as keys apart from their values, so each node and edge is first flattened
// into a record of named attributes.
#include <map>
#include <set>

#include "eonsim/formats/networks/attributes.h"
#include "eonsim/formats/networks/readers.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// yEd keeps a label deep in its drawing.
const Tree* find_label(const Tree& tree) {
  if (tree.key == "NodeLabel" || tree.key == "EdgeLabel") return trim(tree.text).empty() ? nullptr : &tree;
  for (const Tree& child : tree.children) {
    if (const Tree* label = find_label(child)) return label;
  }
  return nullptr;
}

class GraphmlKeys {
 public:
  explicit GraphmlKeys(const Tree& root) {
    for (const Tree* key : root.all("key")) {
      const std::string id(key->get("id"));
      const std::string name(key->get("attr.name").empty() ? std::string_view(id) : key->get("attr.name"));
      name_of_key_[id] = name;
      const Tree* fallback = key->find("default");
      if (fallback != nullptr && defaults_.size() < kMostDefaults)
        defaults_.emplace_back(key->get("for"), Tree{name, fallback->text, {}, fallback->line});
    }
  }

  // Puts each <data> under its name, after the element's own attributes and before the defaults.
  Tree flatten(const Tree& element) const {
    Tree record = {element.key, {}, {}, element.line};
    for (const char* attribute : {"id", "source", "target"}) {
      if (const Tree* found = element.find(attribute)) record.children.push_back(*found);
    }
    const Tree* drawn = nullptr;
    for (const Tree* data : element.all("data")) {
      const auto declared = name_of_key_.find(data->get("key"));
      const std::string name = declared != name_of_key_.end() ? declared->second : std::string(data->get("key"));
      record.children.push_back({.key = name, .text = data->text, .children = {}, .line = data->line});
      if (drawn == nullptr) drawn = find_label(*data);
    }
    if (drawn != nullptr && record.get("label").empty() && record.get("name").empty())
      record.children.insert(record.children.begin(),
                             {element.key == "node" ? "label" : "EdgeLabel", drawn->text, {}, drawn->line});
    for (const auto& [domain, fallback] : defaults_) {
      const bool applies = domain == element.key || domain == "all" || domain.empty();
      if (applies && record.find(fallback.key) == nullptr) record.children.push_back(fallback);
    }
    return record;
  }

 private:
  static constexpr std::size_t kMostDefaults = 256;  // each is copied into every record that it applies to
  std::map<std::string, std::string, std::less<>> name_of_key_;
  std::vector<std::pair<std::string, Tree>> defaults_;
};

struct GraphmlElements {
  void collect(const Tree& graph) {
    for (const Tree& element : graph.children) {
      if (element.key == "node") nodes.push_back(&element);
      if (element.key == "edge") edges.push_back(&element);
      if (element.key == "hyperedge" || element.key == "locator") ++others;
      for (const Tree* inner : element.all("graph")) {
        ++nested;
        collect(*inner);
      }
    }
  }

  std::vector<const Tree*> nodes, edges;
  std::int64_t nested = 0;
  std::int64_t others = 0;
};

}  // namespace

Draft read_graphml(const std::string& file, const Tree& root, ReadContext& context) {
  const GraphmlKeys keys(root);
  const Tree& graph = child_of(file, root, "graph");
  GraphmlElements elements;
  elements.collect(graph);
  Draft draft(file, "GraphML");
  std::set<std::string_view> linked;
  for (const Tree* edge : elements.edges) {
    linked.insert({edge->get("source"), edge->get("target")});
    draft.directed |=
        edge->get("directed").empty() ? graph.get("edgedefault") == "directed" : edge->get("directed") == "true";
  }
  const auto groups = std::erase_if(elements.nodes, [&](const Tree* node) {
    return node->find("graph") != nullptr && !linked.contains(node->get("id"));
  });
  Attributes attributes(draft, context);
  attributes.describe(keys.flatten(graph));
  for (const Tree* node : elements.nodes) attributes.add_node(keys.flatten(*node));
  for (const Tree* edge : elements.edges) attributes.add_link(keys.flatten(*edge));
  attributes.finish();
  context.count(file, elements.nested, "nested graphs, whose nodes and links join the network");
  context.count(file, static_cast<std::int64_t>(groups), "nodes that only hold a nested graph, left out");
  context.count(file, elements.others, "hyperedges and locators, not used");
  context.count(file, std::ssize(root.all("graph")) - 1, "further graphs, not used");
  return draft;
}

}  // namespace eonsim
