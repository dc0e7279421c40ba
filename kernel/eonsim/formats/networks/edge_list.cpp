// Reads a table with a row for each link. Without a header, its rows must look like links, so that another kind of
// table is not taken for a network.
#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "eonsim/formats/networks/attributes.h"
#include "eonsim/formats/networks/readers.h"
#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

enum : std::uint8_t { kFrom, kTo, kKm, kWeight, kSlices };

bool has_attributes(const Record& row) { return row.cells.size() == 3 && row.cells[2].starts_with('{'); }

// Rows of one width, whose third cells are numbers. With two cells, some name must come twice.
bool is_edge_list(const Shape& shape) {
  constexpr std::size_t kMostColumns = 8;
  if (shape.rows.empty() || shape.width < 2 || shape.width > kMostColumns) return false;
  if (has_attributes(shape.rows[0])) return true;
  if (shape.width > 2) {
    const auto has_length = [](const Record& row) {
      return row.cells.size() > 2 && is_number(split_unit(row.cells[2]).first);
    };
    const std::vector<std::string>& top = shape.rows[0].cells;
    const bool lacks_length = top.size() > 2 && !top[2].empty() && is_missing(top[2]);
    return (has_length(shape.rows[0]) || lacks_length) &&
           2 * std::ranges::count_if(shape.rows, has_length) >= std::ssize(shape.rows);
  }
  std::set<std::string> names;
  for (const Record& row : shape.rows) names.insert(row.cells.begin(), row.cells.end());
  return shape.even && (names.size() < 2 * shape.rows.size() || std::ranges::all_of(names, is_number));
}

// NetworkX's write_edgelist: 0 1 {'length': 300}
Draft read_with_attributes(Records& records, const Shape& shape) {
  Draft draft(records.file(), "NetworkX edge list");
  Attributes attributes(draft, records.context());
  records.start(shape.rows[0].line, shape.delimiter, 3, shape.rows[0].line);
  while (records.next()) {
    const int line = static_cast<int>(records.line());
    Tree link;
    link.line = line;
    const auto add_attribute = [&](std::string key, std::string_view text) {
      link.children.push_back({.key = std::move(key), .text = std::string(text), .children = {}, .line = line});
    };
    add_attribute("source", records.cell(0));
    add_attribute("target", records.cell(1));
    const std::string_view body = records.cell(2);
    for (const std::string& entry : split(body.substr(body.empty() ? 0 : 1, body.size() - 2), ',')) {
      const std::vector<std::string> parts = split(entry, ':');
      if (parts.size() == 2 && parts[0].size() > 2) add_attribute(parts[0].substr(1, parts[0].size() - 2), parts[1]);
    }
    for (const int end : {0, 1}) draft.mention(link.children[end].text, line);
    attributes.add_link(link);
  }
  attributes.finish();
  return draft;
}

// An edge list defines its nodes by naming them, so a slip of the pen makes a new one.
void note_similar_names(const Draft& draft, ReadContext& context) {
  std::map<std::string, const DraftNode*> node_of_spelling;
  for (const DraftNode& node : draft.nodes) {
    std::string spelling = fold_case(node.id);
    std::erase(spelling, ' ');
    if (spelling.ends_with('.')) spelling.pop_back();
    const auto [known, is_new] = node_of_spelling.emplace(spelling, &node);
    if (is_new) continue;
    context.note(draft.file, quote(known->second->id), " and ", quote(node.id), " (line ", node.line,
                 ") are spelt a little differently, and are read as two nodes");
    return;
  }
}

}  // namespace

TableSpec edge_list_spec() {
  const Field weight = {.names = {"weight"}, .required = false};
  return {"network", {from_field(), to_field(), km_field(), weight, slices_field()}};
}

std::optional<Draft> read_edge_list(Records& records) {
  CsvReader csv(records, edge_list_spec());
  const bool headed = csv.find_header();
  if (!headed) {
    const Shape shape = guess_shape(records);
    const bool numbered =
        to_number<int>(records.context().field("network", from_field()).chosen) && !shape.rows.empty();
    if (!numbered && !is_edge_list(shape)) return std::nullopt;
    if (has_attributes(shape.rows[0])) return read_with_attributes(records, shape);
    // A running number before three more columns would be taken for a node.
    std::int64_t next = to_number<int>(shape.rows[0].cells[0]).value_or(-2);
    const auto counts_on = [&](const Record& row) { return to_number<int>(row.cells[0]) == next++; };
    if (!numbered && shape.width > 3 && std::ranges::all_of(shape.rows, counts_on))
      refuse_at(records.file(), shape.rows[0].line,
                "the first column may be a node or a running number; say which column is which, as in --columns "
                "from=2,to=3,km=4");
    csv.take_in_order(shape, {kFrom, kTo, kKm});
  }
  Draft draft(csv.file(), headed ? "CSV" : "edge list");
  while (csv.next()) {
    const std::string from(csv.text(kFrom));
    const std::string to(csv.text(kTo));
    for (const std::string& name : {from, to}) {
      if (is_missing(name) && !draft.has_node(name))
        records.context().note(csv.file(), quote(name), " on line ", csv.line(), " is read as the name of a node");
      draft.mention(name, csv.line());
    }
    draft.add_link(from, to, csv.has(kKm) ? std::optional(csv.number(kKm, 0, kMaxLinkKm)) : std::nullopt, csv.line());
    if (csv.has(kSlices)) draft.links.back().slices = static_cast<int>(csv.whole_number(kSlices, 1, kMaxSlices));
    if (csv.has(kWeight)) draft.links.back().weight = NumberStyle().parse(csv.text(kWeight)).value_or(0);
  }
  note_similar_names(draft, records.context());
  return draft;
}

}  // namespace eonsim
