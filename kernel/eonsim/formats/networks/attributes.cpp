// The formats that list nodes and links as records: GML, GraphML, node-link JSON and SNDlib's two.
#include <algorithm>
#include <map>

#include "eonsim/formats/networks/draft.h"
#include "eonsim/formats/text/columns.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

const Tree* find_field(const Tree& record, const Field& field) {
  const auto found = std::ranges::find_if(
      record.children, [&](const Tree& child) { return !trim(child.text).empty() && field.match(child.key); });
  return found != record.children.end() ? &*found : nullptr;
}

std::string first_of(const Tree& record, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    if (!record.get(key).empty()) return std::string(record.get(key));
  }
  return "";
}

std::string unit_of(const Tree& record) {
  return first_of(record, {"length_units", "length_unit", "distance_unit", "units", "unit"});
}

void add_node(Draft& draft, const Tree& record) {
  std::optional<Place> place = place_of(draft.file, record);
  if (const Tree* position = record.find("pos"); !place && position != nullptr && position->children.size() == 2) {
    place = {number_of(draft.file, position->children[1]), number_of(draft.file, position->children[0])};
  }
  draft.add_node(
      {first_of(record, {"id", "label", "name"}), {first_of(record, {"label", "name"}), place}, record.line});
}

void add_link(Draft& draft, const Tree& record, std::string_view graph_unit) {
  const std::string from = first_of(record, {"source", "src", "from"});
  const std::string to = first_of(record, {"target", "dst", "to"});
  if (from.empty() || to.empty()) refuse_at(draft.file, record.line, "a link needs a source and a target");
  draft.add_link(from, to, km_of(draft.file, record, graph_unit), record.line);
}

// Layout programs place nodes in the unit square.
void detect_layout(Draft& draft) {
  draft.drawing |= std::ranges::all_of(draft.nodes, [](const DraftNode& entry) {
    const Place place = entry.node.place.value_or(Place{});
    return std::abs(place.latitude) <= 1 && std::abs(place.longitude) <= 1;
  });
}

}  // namespace

std::optional<Place> place_of(const std::string& file, const Tree& record) {
  const Tree* latitude = find_field(record, latitude_field());
  const Tree* longitude = find_field(record, longitude_field());
  if (latitude == nullptr || longitude == nullptr) return std::nullopt;
  return Place{number_of(file, *latitude), number_of(file, *longitude)};
}

std::optional<double> km_of(const std::string& file, const Tree& record, std::string_view graph_unit) {
  const Tree* length = find_field(record, km_field());
  if (length == nullptr) return std::nullopt;
  const std::string unit = unit_of(record).empty() ? std::string(graph_unit) : unit_of(record);
  const std::string name = plain_name(length->key);
  const bool bare = name != "km" && std::ranges::count(km_field().names, name) > 0;
  const auto scale = bare && !unit.empty() ? km_field().unit(unit) : km_field().match(name);
  if (!scale) refuse_at(file, length->line, "unknown unit of length ", quote(unit), "; use km, m or miles");
  return number_of(file, *length) * *scale;
}

Draft read_gml(const std::string& file, const Tree& root) {
  const Tree& graph = child_of(file, root, "graph");
  Draft draft(file, "GML");
  draft.directed = graph.get("directed") == "1";
  const std::string unit = unit_of(graph);
  for (const Tree* node : graph.all("node")) add_node(draft, *node);
  for (const Tree* edge : graph.all("edge")) add_link(draft, *edge, unit);
  return draft;
}

Draft read_graphml(const std::string& file, const Tree& root) {
  std::map<std::string, std::string, std::less<>> name_of_key;
  std::map<std::string, std::vector<Tree>, std::less<>> defaults;
  for (const Tree* key : root.all("key")) {
    const std::string& name = name_of_key[first_of(*key, {"id"})] = first_of(*key, {"attr.name", "id"});
    const Tree* fallback = key->find("default");
    auto& known = defaults[first_of(*key, {"for"})];
    if (fallback != nullptr && known.size() < 64) known.push_back({name, fallback->text, {}, fallback->line});
  }
  // Puts each <data> under its name, after the element's own attributes and before the defaults.
  const auto flatten = [&](const Tree& element) {
    Tree record = {element.key, {}, {}, element.line};
    for (const char* attribute : {"id", "source", "target"}) {
      if (const Tree* found = element.find(attribute)) record.children.push_back(*found);
    }
    for (const Tree* data : element.all("data")) {
      const auto name = name_of_key.find(data->get("key"));
      record.children.push_back(
          {name != name_of_key.end() ? name->second : std::string(data->get("key")), data->text, {}, data->line});
    }
    for (const Tree& fallback : defaults[element.key]) record.children.push_back(fallback);
    return record;
  };

  const Tree& graph = child_of(file, root, "graph");
  Draft draft(file, "GraphML");
  draft.directed = graph.get("edgedefault") == "directed";
  const std::string unit = unit_of(flatten(graph));
  for (const Tree* node : graph.all("node")) add_node(draft, flatten(*node));
  for (const Tree* edge : graph.all("edge")) add_link(draft, flatten(*edge), unit);
  return draft;
}

Draft read_node_link(const std::string& file, const Tree& root) {
  const Tree& nodes = child_of(file, root, "nodes");
  const Tree& links = child_of(file, root, root.find("edges") != nullptr ? "edges" : "links");
  const bool flex_net_sim = !links.children.empty() && links.children[0].find("src") != nullptr;
  Draft draft(file, flex_net_sim ? "Flex Net Sim JSON" : "node-link JSON");
  draft.directed = flex_net_sim || root.get("directed") == "true";
  const std::string unit = unit_of(root.find("graph") != nullptr ? *root.find("graph") : root);
  for (const Tree& node : nodes.children) add_node(draft, node);
  for (const Tree& link : links.children) add_link(draft, link, unit);
  if (!nodes.children.empty() && nodes.children[0].find("pos") != nullptr) detect_layout(draft);
  if (flex_net_sim) draft.notices.emplace_back("the links' own numbers of slots are not used; --slices sets the band");
  return draft;
}

Draft read_sndlib(const std::string& file, const Tree& root, const char* format) {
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
  for (const Tree* link : child_of(file, structure, "links").all("link")) add_link(draft, *link, {});
  return draft;
}

}  // namespace eonsim
