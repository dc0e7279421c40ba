// Reads a square matrix of lengths, with or without labels above it and before it. Each possible layout of the labels
// is tried until one gives a sound matrix.
#include <algorithm>
#include <set>
#include <utility>

#include "eonsim/formats/networks/readers.h"
#include "eonsim/formats/text/numbers.h"
#include "eonsim/formats/text/shape.h"
#include "eonsim/network/names.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

using Labels = std::vector<std::string>;

bool is_no_link(std::string_view cell) {
  const std::string word = lower(cell);
  return is_missing(cell) || is_infinity(cell) || word == "x" || word == "-1" ||
         (is_number(word) && word.find_first_not_of("0.,e+") == std::string::npos);
}

struct MatrixLayout {
  std::span<const Record> rows;
  std::size_t lead;  // cells before each row's values
  Labels columns;

  std::string_view cell(std::size_t row, std::size_t column) const {
    return lead + column < rows[row].cells.size() ? std::string_view(rows[row].cells[lead + column])
                                                  : std::string_view();
  }
  // The row's label, spelt as the columns spell it.
  const std::string& label(std::size_t row) const {
    if (lead == 0) return columns[row];
    const std::string& own = rows[row].cells[0];
    if (std::ranges::count(columns, own) > 0) return own;
    const auto alike = std::ranges::find(columns, fold_case(own), fold_case);
    return alike != columns.end() ? *alike : own;
  }

  // With the same labels on both sides, numbers alone inside, and nothing on the diagonal.
  bool is_sound() const {
    if (rows.size() < 2 || columns.size() != rows.size()) return false;
    std::set<std::string> labels;
    for (std::size_t row = 0; row < rows.size(); ++row) labels.insert(label(row));
    if (labels.size() != rows.size() || labels != std::set(columns.begin(), columns.end())) return false;
    std::size_t strays = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (rows[row].cells.size() > lead + columns.size()) return false;
      const std::string& own = label(row);
      for (std::size_t column = 0; column < columns.size(); ++column) {
        const std::string_view text = cell(row, column);
        if (is_no_link(text)) continue;
        if (own == columns[column]) return false;
        strays += is_number(split_unit(text).first) ? 0 : 1;
      }
    }
    return strays < rows.size() / 2;  // a few are left for the reader to name
  }
};

// Whether the cells are 0, 1, 2, … or 1, 2, 3, …
bool counts_up(std::span<const std::string> cells) {
  int next = !cells.empty() && cells[0] == "0" ? 0 : 1;
  return std::ranges::all_of(cells, [&](const std::string& cell) { return cell == std::to_string(next++); });
}

// A symmetric matrix without labels has the same numbers in its top row and its first column, as one with numbered
// labels has. A corner that is no number speaks for labels, unless it is the matrix's own sign for "no link".
bool top_row_looks_like_labels(std::span<const Record> rows) {
  const std::string& corner = rows[0].cells[0];
  const auto others = std::span(rows[0].cells).subspan(1);
  if (is_number(corner)) return false;
  if (!is_no_link(corner) || counts_up(others)) return true;
  if (std::ranges::any_of(others, [](const std::string& cell) { return cell != "0" && is_no_link(cell); }))
    return false;
  const bool fills_diagonal = !corner.empty() && rows[1].cells.size() > 1 && rows[1].cells[1] == corner;
  return !fills_diagonal;
}

std::optional<MatrixLayout> find_layout(std::span<const Record> rows) {
  Labels numbers;
  Labels firsts;
  for (const Record& row : rows) {
    numbers.push_back(std::to_string(numbers.size()));
    firsts.push_back(row.cells[0]);
  }
  const Labels& top = rows[0].cells;
  std::vector<MatrixLayout> layouts = {{.rows = rows, .lead = 0, .columns = numbers},
                                       {.rows = rows.subspan(1), .lead = 1, .columns = {top.begin() + 1, top.end()}},
                                       {.rows = rows.subspan(1), .lead = 1, .columns = top},
                                       {.rows = rows.subspan(1), .lead = 0, .columns = top}};
  if (std::ranges::none_of(firsts, is_number)) layouts.push_back({.rows = rows, .lead = 1, .columns = firsts});
  if (top_row_looks_like_labels(rows)) std::swap(layouts[0], layouts[1]);
  for (MatrixLayout& square : layouts) {
    const auto width = std::ranges::max(rows, {}, [](const Record& row) { return row.cells.size(); }).cells.size();
    if (width >= square.lead + square.columns.size() - 1 && square.is_sound()) return std::move(square);
  }
  return std::nullopt;
}

// A table that is a labelled matrix but for one label must not be read as something else.
void check_labels(const std::string& file, std::span<const Record> rows) {
  const Labels& top = rows[0].cells;
  MatrixLayout square = {rows.subspan(1), 1, {top.begin() + 1, top.end()}};
  if (is_number(top[0]) || square.columns.size() != square.rows.size() || square.rows.size() < 3) return;
  std::vector<std::size_t> odd_rows;
  for (std::size_t row = 0; row < square.rows.size(); ++row) {
    if (square.label(row) != square.columns[row]) odd_rows.push_back(row);
  }
  if (odd_rows.size() != 1) return;
  const Record& odd = square.rows[odd_rows[0]];
  const std::string heading = std::exchange(square.columns[odd_rows[0]], odd.cells[0]);
  if (square.is_sound())
    refuse_at(file, odd.line, "the matrix has the row ", quote(odd.cells[0]), " where it has the column ",
              quote(heading));
}

}  // namespace

std::optional<Draft> read_adjacency_matrix(Records& records) {
  const Shape shape = guess_shape(records);
  if (shape.rows.size() < 2 || shape.rows.size() > 2 * shape.width + 2 || !records.is_all_in_head())
    return std::nullopt;
  const std::optional<MatrixLayout> square = find_layout(shape.rows);
  if (!square) check_labels(records.file(), shape.rows);
  if (!square || (shape.width == 2 && shape.rows.size() > 2)) return std::nullopt;
  const std::size_t nodes = square->columns.size();
  NumberStyle style;
  std::set<std::string_view> values;
  for (std::size_t k = 0; k < nodes * nodes; ++k) {
    const std::string_view cell = square->cell(k / nodes, k % nodes);
    if (is_no_link(cell)) continue;
    const bool is_new = values.insert(cell).second;
    if (is_new) style.observe(cell);
  }
  const bool only_ones = std::ranges::all_of(values, [&](std::string_view cell) { return style.parse(cell) == 1; });
  const std::string unit = records.context().field("network", km_field()).chosen;
  const double scale = in_km(unit.starts_with(':') ? unit : shape.rows[0].cells[0]).value_or(1);

  Draft draft(records.file(), "adjacency matrix");
  records.start(shape.rows[0].line, shape.delimiter, nodes + 1, shape.rows[0].line);
  for (const std::string& label : square->columns) draft.mention(label, shape.rows[0].line);
  std::int64_t nines = 0;
  std::int64_t balance = 0;  // links to a later node, less those to an earlier one
  for (std::size_t k = 0; k < nodes * nodes; ++k) {
    const std::string_view cell = square->cell(k / nodes, k % nodes);
    const std::int64_t line = square->rows[k / nodes].line;
    if (is_no_link(cell)) continue;
    if (cell.size() >= 4 && cell.find_first_not_of('9') == std::string_view::npos) {
      ++nines;
      continue;
    }
    const auto km = style.parse(cell, in_km, scale);
    if (!km) refuse_at(draft.file, line, "the length ", quote(cell), ' ', style.complaint(cell));
    draft.add_link(square->label(k / nodes), square->columns[k % nodes], only_ones ? std::nullopt : km, line);
    balance += draft.links.back().from < draft.links.back().to ? 1 : -1;
  }
  // A full matrix lists each link twice by its nature, and a triangle once.
  draft.directed = std::abs(balance) < std::ssize(draft.links);
  const bool has_labels = square->rows.size() < shape.rows.size();
  if (has_labels && std::ranges::all_of(square->columns, is_number) && !counts_up(square->columns))
    records.context().note(draft.file, "the numbers in its top row are taken for the names of the nodes");
  records.context().count(draft.file, nines, "lengths of 9999 or more nines, taken for no link");
  if (nodes > 4 && draft.links.size() == nodes * (nodes - 1))
    records.context().note(draft.file, "every two nodes have a link; is this a table of distances?");
  return draft;
}

}  // namespace eonsim
