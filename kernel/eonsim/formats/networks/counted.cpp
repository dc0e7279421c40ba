// The formats that are plain rows: our CSV, optical-rl-gym's list and the Wrocław matrix.
#include "eonsim/formats/networks/draft.h"
#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/tokens.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

int take_count(const std::string& file, Tokens& tokens, const char* what, int most) {
  const int line = tokens.line();
  const double count = tokens.take_number(cat("a number of ", what));
  if (count < 0 || count != std::trunc(count)) refuse_at(file, line, "'", count, "' is not a number of ", what);
  if (count > most) refuse_at(file, line, "more ", what, " than the limit of ", most, "; reduce the network");
  return static_cast<int>(count);
}

// Three columns also fit the matrix of three nodes. But a matrix has as many rows, and zeros on its diagonal.
bool is_matrix(Tokens tokens, int nodes) {
  const int line = tokens.line();
  std::vector<std::string_view> values;
  int columns = 0;
  for (; !tokens.done() && (tokens.line() == line || values.size() < 10); values.push_back(tokens.take(""))) {
    columns += tokens.line() == line ? 1 : 0;
    if (columns > 3) return true;
  }
  const auto zero = [&](std::size_t k) { return to_number<double>(values[k]) == 0; };
  return columns != 3 || (nodes == 3 && values.size() == 9 && zero(0) && zero(4) && zero(8));
}

void read_matrix(Draft& draft, Tokens& tokens, int nodes) {
  draft.directed = true;
  for (int k = 0; k < nodes; ++k) draft.mention(std::to_string(k), 1);
  for (int from = 0; from < nodes; ++from) {
    const int line = tokens.line();
    for (int to = 0; to < nodes; ++to) {
      if (tokens.line() != line) refuse_at(draft.file, line, "the row has ", to, " values, not ", nodes);
      const double km = tokens.take_number("a length");
      if (km != 0) draft.add_link(std::to_string(from), std::to_string(to), km, line);
    }
    if (!tokens.done() && tokens.line() == line)
      refuse_at(draft.file, line, "the row has more than ", nodes, " values");
  }
}

void read_list(Draft& draft, Tokens& tokens, int nodes, int links) {
  bool from_zero = false;
  Tokens ahead = tokens;
  for (int k = 0; !ahead.done(); ++k) from_zero |= ahead.take("") == "0" && k % 3 != 2;
  for (int k = 0; k < nodes; ++k) draft.mention(std::to_string(from_zero ? k : k + 1), 1);
  for (int k = 0; k < links; ++k) {
    const int line = tokens.line();
    const std::string from(tokens.take("a link"));
    const std::string to(tokens.take("a node"));
    if (tokens.line() != line) refuse_at(draft.file, line, "a link needs two nodes and a length");
    draft.add_link(from, to, tokens.take_number("a length"), line);
  }
}

}  // namespace

Draft read_numbers(const std::string& file, std::string_view text) {
  Tokens tokens(file, text);
  const int nodes = take_count(file, tokens, "nodes", kMaxNodes);
  const int links_line = tokens.line();
  const int links = take_count(file, tokens, "links", 2 * kMaxLinks);
  const bool matrix = is_matrix(tokens, nodes);
  Draft draft(file, matrix ? "Wrocław matrix" : "optical-rl-gym text");
  matrix ? read_matrix(draft, tokens, nodes) : read_list(draft, tokens, nodes, links);
  if (!tokens.done())
    refuse_at(file, tokens.line(), quote(tokens.peek()), " follows the last of the rows that the file announces");
  if (std::ssize(draft.links) != links) {
    draft.notices.push_back(
        cat("line ", links_line, " announces ", links, " directed links, and the matrix has ", draft.links.size()));
  }
  return draft;
}

Draft read_links_csv(Lines lines) {
  enum : std::uint8_t { kFrom, kTo, kKm };
  CsvReader csv(std::move(lines), {from_field(), to_field(), km_field()});
  Draft draft(csv.file(), "CSV");
  while (csv.next()) {
    const std::string from(csv.text(kFrom));
    const std::string to(csv.text(kTo));
    draft.mention(from, csv.line());
    draft.mention(to, csv.line());
    draft.add_link(from, to, csv.has(kKm) ? std::optional(csv.number(kKm, 0, kMaxLinkKm)) : std::nullopt, csv.line());
  }
  return draft;
}

Draft read_cities_csv(Lines lines) {
  enum : std::uint8_t { kName, kLatitude, kLongitude, kPopulation, kGdp };
  const Field population = {{"populationmillions", "population", "pop"},
                            {{"millions", 1}, {"million", 1}, {"m", 1}, {"thousands", 1e-3}},
                            false,
                            true};
  const Field gdp = {{"gdpbillionusd", "gdp"},
                     {{"billionusd", 1},
                      {"billion", 1},
                      {"billions", 1},
                      {"bnusd", 1},
                      {"bn", 1},
                      {"usdbillion", 1},
                      {"usdbn", 1},
                      {"usd", 1e-9}},
                     false,
                     true};
  CsvReader csv(std::move(lines), {{{"name", "city", "node", "label", "cityname", "nodename"}},
                                   latitude_field(),
                                   longitude_field(),
                                   population,
                                   gdp});
  Draft draft(csv.file(), "CSV");
  for (const auto& [field, name] :
       {std::pair(kLatitude, "latitude"), std::pair(kPopulation, "population"), std::pair(kGdp, "GDP")}) {
    if (!csv.has_column(field)) draft.notices.push_back(cat(csv.file(), " has no column for ", name));
  }
  while (csv.next()) {
    Node node;
    if (csv.has(kLatitude) || csv.has(kLongitude))
      node.place = {csv.number(kLatitude, -90, 90), csv.number(kLongitude, -180, 360)};
    if (csv.has_column(kPopulation)) node.population_millions = csv.number(kPopulation, 1e-9, 1e15);
    if (csv.has_column(kGdp)) node.gdp_billion_usd = csv.number(kGdp, 1e-9, 1e15);
    draft.add_node({std::string(csv.text(kName)), node, csv.line()});
  }
  if (draft.nodes.empty()) refuse_at(csv.file(), 1, "the file lists no cities");
  return draft;
}

}  // namespace eonsim
