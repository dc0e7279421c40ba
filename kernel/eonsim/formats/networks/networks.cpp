// A network's format is told from its content, not from its file's name. An exported folder is written here too, beside
// the code that reads it back.
#include "eonsim/formats/networks/networks.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

#include "eonsim/formats/networks/embedded.h"
#include "eonsim/formats/networks/readers.h"
#include "eonsim/formats/networks/spans_file.h"
#include "eonsim/formats/text/files.h"
#include "eonsim/formats/text/records.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// A folder's file may be gzipped.
std::string name_in_folder(const std::filesystem::path& folder, const std::string& name) {
  std::error_code ignored;
  const bool packed = !exists(folder / name, ignored) && exists(folder / (name + ".gz"), ignored);
  return packed ? name + ".gz" : name;
}

Network read_network_file(const std::string& file, const std::optional<Draft>& cities, const LengthRules& rules,
                          ReadContext& context) {
  Lines lines = context.open(file);
  context.note_opening(lines);
  return build_network(read_draft(file, lines.rest(), context), cities, rules, context);
}

// A folder holds links.csv, and may hold cities.csv and spans.json. Cities that are given replace its own.
Network read_network_folder(const std::filesystem::path& folder, std::optional<Draft> cities, const LengthRules& rules,
                            ReadContext& context) {
  std::error_code ignored;
  const std::string cities_name = name_in_folder(folder, "cities.csv");
  const std::string spans_name = name_in_folder(folder, "spans.json");
  const bool takes_cities = !cities && exists(folder / cities_name, ignored);
  const bool takes_spans = context.link_spans && exists(folder / spans_name, ignored);
  if (!cities) {
    std::vector<std::string> chosen = {takes_cities ? cities_name : ""};
    if (takes_spans) chosen.push_back(spans_name);
    context.record_folder(folder, chosen);
  }
  if (takes_cities) cities = read_cities(context.open(folder / cities_name), context);
  Network network = read_network_file(folder / name_in_folder(folder, "links.csv"), cities, rules, context);
  if (takes_spans) {
    Lines spans = context.open(folder / spans_name);
    network.link_spans = read_spans_file(folder / spans_name, spans.rest(), network);
  }
  return network;
}

}  // namespace

Draft read_draft(const std::string& file, std::string_view text, ReadContext& context) {
  const Syntax syntax = detect_syntax(text);
  if (syntax == Syntax::kSndlibNative)
    return read_sndlib(file, parse_sndlib_native(file, text), "SNDlib native", context);
  if (syntax == Syntax::kGml) return read_gml(file, parse_gml(file, text), context);
  if (syntax == Syntax::kJson) {
    const Tree root = parse_json(file, text);
    if (const Tree* topology = find_gnpy_topology(root)) return read_gnpy(file, *topology, context);
    if (root.find("nodes") != nullptr) return read_node_link(file, root, context);
  } else if (syntax == Syntax::kXml) {
    const Tree root = parse_xml(file, text);
    if (root.key == "graphml") return read_graphml(file, root, context);
    if (root.find("networkStructure") != nullptr || root.find("nodes") != nullptr)
      return read_sndlib(file, root, "SNDlib XML", context);
    if (root.find("node") != nullptr || root.find("physicalTopology") != nullptr)
      return read_net2plan(file, root, context);
  } else if (has_counts(file, text)) {
    return read_counted(file, text, context);
  } else {
    Records records(Lines::of_text(file, text), context);
    if (trim(text).empty()) refuse_at(file, 1, "the file is empty");
    if (auto matrix = read_adjacency_matrix(records)) return std::move(*matrix);
    if (auto list = read_edge_list(records)) return std::move(*list);
  }
  refuse_at(file, 1,
            "this is in no known format of network. eonsim reads edge lists (--columns says which column is 'from' and "
            "which 'to'), "
            "adjacency matrices, GML, GraphML, node-link JSON, and the files of SNDlib, Net2Plan, GNPy, Flex Net Sim "
            "and optical-rl-gym");
}

std::vector<std::string> built_in_networks() {
  return {"euro28", "us26", "nsfnet", "cost239", "usnet", "jpn48", "cost239-ptrnet", "usnet-ptrnet"};
}

bool is_built_in(const std::string& name) {
  const std::vector<std::string> names = built_in_networks();
  const auto found = std::ranges::find(names, lower(name));
  // The first names always mean the built-in network. The others give way to a file of that name.
  constexpr int kReservedNames = 4;
  std::error_code ignored;
  return found != names.end() && (found < names.begin() + kReservedNames || !std::filesystem::exists(name, ignored));
}

Network read_network(const NetworkSpec& spec, ReadContext& context) {
  namespace fs = std::filesystem;
  const LengthRules rules = {spec.default_km, spec.route_factor};
  context.link_slices = spec.link_slices;
  context.link_spans = spec.with_spans;
  std::optional<Draft> cities;
  if (!spec.cities.empty()) cities = read_cities(context.open(spec.cities), context);
  if (is_built_in(spec.name)) {
    const std::string name = lower(spec.name);
    const std::string_view own = embedded(name + "/cities.csv");
    ReadContext plain;  // --columns speaks of the user's files
    if (!cities && !own.empty()) cities = read_cities(Lines::of_text(name, own), plain);
    Draft draft = read_draft(name, embedded(name + "/links.csv"), plain);
    draft.format = "built in";
    return build_network(std::move(draft), cities, rules, context);
  }
  if (context.in_memory<std::string>(spec.name) != nullptr) return read_network_file(spec.name, cities, rules, context);
  std::error_code ignored;
  const fs::path file = spec.name;
  if (!fs::exists(file_of_input(file), ignored)) {
    refuse_flag("network", "'", spec.name, "' is neither a file nor one of ", join(built_in_networks(), ", "));
  }
  if (!embedded(lower(spec.name) + "/links.csv").empty())
    context.note(spec.name, "it is read in place of the built-in network of that name");
  if (fs::is_directory(file, ignored)) return read_network_folder(file, std::move(cities), rules, context);
  return read_network_file(file, cities, rules, context);
}

namespace {

std::string cities_csv(const Network& network) {
  std::string cities = "name,latitude,longitude,population_millions,gdp_billion_usd\n";
  for (const Node& node : network.nodes) {
    const std::string place = node.place ? cat(exact(node.place->latitude), ',', exact(node.place->longitude)) : ",";
    cities += cat(csv_text(node.name), ',', place, ',', exact(node.population_millions), ',',
                  exact(node.gdp_billion_usd), '\n');
  }
  return cities;
}

std::string links_csv(const Network& network) {
  // Parallel links are all written the same way round, or they would be read as one link's two directions.
  std::map<std::pair<int, int>, Link> first_of_pair;
  const std::vector<int>& slices = network.link_slices;
  std::string links = slices.empty() ? "from,to,km\n" : "from,to,km,slices\n";
  for (const Link& link : network.links) {
    const Link& first = first_of_pair.emplace(std::minmax(link.from, link.to), link).first->second;
    links += cat(csv_text(network.nodes[first.from].name), ',', csv_text(network.nodes[first.to].name), ',',
                 exact(static_cast<double>(link.metres) / 1000));
    const std::size_t own = 2 * (&link - network.links.data());
    if (!slices.empty() && slices[own] != slices[own + 1])
      refuse_flag("export", "a link has another number of slices in each direction; leave out --link-slices");
    if (!slices.empty()) links += cat(',', slices[own] > 0 ? std::to_string(slices[own]) : "");
    links += '\n';
  }
  return links;
}

}  // namespace

void export_network(const Network& network, const std::string& folder) {
  std::map<std::string, std::string> files;
  files[folder + "/cities.csv"] = cities_csv(network);
  files[folder + "/links.csv"] = links_csv(network);
  const std::string spans_path = folder + "/spans.json";
  if (!network.link_spans.empty()) {
    files[spans_path] = spans_file_text(network);
  } else if (std::filesystem::exists(spans_path)) {
    refuse_flag("export", spans_path, " exists, and this network has no spans; choose another folder");
  }
  for (const auto& [path, text] : files) {
    if (std::filesystem::exists(path) && read_text(path) != text)
      refuse_flag("export", path, " exists with other content; choose another folder");
  }
  make_folder(folder);
  for (const auto& [path, text] : files) write_file(path, text);
}

}  // namespace eonsim
