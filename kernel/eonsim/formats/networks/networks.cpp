#include "eonsim/formats/networks/networks.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

#include "eonsim/formats/networks/embedded.h"
#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/files.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

std::string_view embedded(const std::string& name) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.name == name) return file.text;
  }
  return {};
}

// Whether `word` and then `bracket` begin the line, or end it and begin the next.
bool opens(std::string_view rest, std::string_view word, char bracket) {
  return rest.starts_with(word) && trim(rest.substr(word.size(), 80)).starts_with(bracket);
}

}  // namespace

Syntax detect_syntax(std::string_view text) {
  text = trim(text.substr(0, 1 << 16));
  if (text.starts_with('{')) return Syntax::kJson;
  if (text.starts_with("<?") || text.starts_with("<!") || text.starts_with("<graphml") || text.starts_with("<network"))
    return Syntax::kXml;
  if (text.starts_with("?SNDlib")) return Syntax::kSndlibNative;
  for (bool first = true; !text.empty(); text = trim(text.substr(std::min(text.find('\n'), text.size())))) {
    if (text.starts_with('#')) continue;
    if (opens(text, "graph", '[')) return Syntax::kGml;
    if (opens(text, "NODES", '(') || opens(text, "META", '(')) return Syntax::kSndlibNative;
    const std::string_view line = trim(text.substr(0, text.find('\n')));
    if (std::exchange(first, false) && line.find_first_not_of("0123456789 \t") == std::string_view::npos) {
      // A title may be a year, but then a header follows it, and no number.
      const std::string_view next = trim(text.substr(line.size(), 80));
      if (next.empty() || std::string_view("0123456789#").find(next[0]) != std::string_view::npos)
        return Syntax::kNumbers;
    }
  }
  return Syntax::kCsv;
}

Draft read_draft(const std::string& file, std::string_view text) {
  switch (detect_syntax(text)) {
    case Syntax::kJson: {
      const Tree root = parse_json(file, text);
      return root.find("elements") != nullptr ? read_gnpy(file, root) : read_node_link(file, root);
    }
    case Syntax::kXml: {
      const Tree root = parse_xml(file, text);
      return root.key == "graphml" ? read_graphml(file, root) : read_sndlib(file, root, "SNDlib XML");
    }
    case Syntax::kSndlibNative:
      return read_sndlib(file, parse_sndlib_native(file, text), "SNDlib native");
    case Syntax::kGml:
      return read_gml(file, parse_gml(file, text));
    case Syntax::kNumbers:
      return read_numbers(file, text);
    default:
      return read_links_csv(Lines::of_text(file, text));
  }
}

bool is_built_in(const std::string& name) { return !embedded(lower(name) + "/links.csv").empty(); }

Network read_network(const CommonSettings& settings) {
  namespace fs = std::filesystem;
  const LengthRules rules = {settings.default_km, settings.route_factor};
  std::optional<Draft> cities;
  if (!settings.cities.empty()) cities = read_cities_csv(Lines::of_file(settings.cities, kMaxFileBytes));
  if (is_built_in(settings.network)) {
    const std::string name = lower(settings.network);
    const std::string_view own = embedded(name + "/cities.csv");
    if (!cities && !own.empty()) cities = read_cities_csv(Lines::of_text(name, own));
    Draft draft = read_draft(name, embedded(name + "/links.csv"));
    draft.format = "built in";
    return build_network(std::move(draft), cities, rules);
  }
  std::error_code ignored;
  fs::path file = settings.network;
  if (!fs::exists(file, ignored)) {
    refuse("--network: '", settings.network, "' is neither a file nor one of euro28, us26, nsfnet, cost239");
  }
  if (fs::is_directory(file, ignored)) {
    if (!cities && fs::exists(file / "cities.csv", ignored))
      cities = read_cities_csv(Lines::of_file(file / "cities.csv", kMaxFileBytes));
    file /= "links.csv";
  }
  return build_network(read_draft(file, read_text(file)), cities, rules);
}

void export_network(const Network& network, const std::string& folder) {
  std::string cities = "name,latitude,longitude,population_millions,gdp_billion_usd\n";
  for (const Node& node : network.nodes) {
    const std::string place = node.place ? cat(exact(node.place->latitude), ',', exact(node.place->longitude)) : ",";
    cities += cat(csv_text(node.name), ',', place, ',', exact(node.population_millions), ',',
                  exact(node.gdp_billion_usd), '\n');
  }
  // Parallel links are all written the same way round, or they would be read as one link's two directions.
  std::map<std::pair<int, int>, Link> first_of_pair;
  std::string links = "from,to,km\n";
  for (const Link& link : network.links) {
    const Link& first = first_of_pair.emplace(std::minmax(link.from, link.to), link).first->second;
    links += cat(csv_text(network.nodes[first.from].name), ',', csv_text(network.nodes[first.to].name), ',',
                 exact(static_cast<double>(link.metres) / 1000), '\n');
  }
  const std::map<std::string, std::string> files = {{folder + "/cities.csv", cities}, {folder + "/links.csv", links}};
  for (const auto& [path, text] : files) {
    if (std::filesystem::exists(path) && read_text(path) != text)
      refuse("--export: ", path, " exists with other content; choose another folder");
  }
  make_folder(folder);
  for (const auto& [path, text] : files) write_file(path, text);
}

}  // namespace eonsim
