// Reads a table of cities into a draft that has nodes and no links.
#include "eonsim/formats/networks/readers.h"
#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/text.h"

namespace eonsim {

TableSpec cities_spec() {
  const Field name = {.names = {"name", "city", "node", "label", "cityname", "nodename"},
                      .fallback_names = {"id", "nodeid", "uid", "site", "sitename", "siteid", "location", "town"}};
  const Field population = {.names = {"population", "pop"}, .unit = in_millions, .required = false, .numeric = true};
  const Field gdp = {.names = {"gdp"}, .unit = in_billion_usd, .required = false, .numeric = true};
  return {"cities", {name, latitude_field(), longitude_field(), population, gdp}};
}

Draft read_cities(Lines lines, ReadContext& context) {
  enum : std::uint8_t { kName, kLatitude, kLongitude, kPopulation, kGdp };
  constexpr double kLeastWeight = 1e-9;
  constexpr double kMostWeight = 1e15;
  Records records(std::move(lines), context);
  CsvReader csv(records, cities_spec());
  csv.need_header();
  Draft draft(csv.file(), "CSV");
  std::vector<std::string> missing;
  for (const auto& [field, name] :
       {std::pair(kLatitude, "coordinates"), {kPopulation, "population (taken as 1)"}, {kGdp, "GDP (taken as 1)"}}) {
    if (!csv.has_column(field)) missing.emplace_back(name);
  }
  if (!missing.empty()) context.note(csv.file(), "it has no column for ", join(missing, ", "));
  while (csv.next()) {
    Node node;
    if (csv.has(kLatitude) || csv.has(kLongitude))
      node.place = {csv.number(kLatitude, -90, 90), csv.number(kLongitude, -180, 360)};
    if (csv.has_column(kPopulation)) node.population_millions = csv.number(kPopulation, kLeastWeight, kMostWeight);
    if (csv.has_column(kGdp)) node.gdp_billion_usd = csv.number(kGdp, kLeastWeight, kMostWeight);
    draft.add_node({std::string(csv.text(kName)), node, csv.line()});
  }
  if (draft.nodes.empty()) refuse_at(csv.file(), 1, "the file lists no cities");
  return draft;
}

}  // namespace eonsim
