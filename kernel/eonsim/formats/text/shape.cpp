// Each delimiter is tried on the first rows, and the one that splits most of them wins. Rows of a title are then
// dropped from the top.
#include "eonsim/formats/text/shape.h"

#include <algorithm>
#include <map>
#include <set>

#include "eonsim/formats/text/numbers.h"
#include "eonsim/formats/text/times.h"

namespace eonsim {
namespace {

constexpr std::ptrdiff_t kJudgedRows = 200;

// Spaces do not part the cells of "New York,Boston", "0, 1" or "31 Jan 2024,5", but do those of "A B 2,5".
bool is_spaced(const Record& row, const std::string& line) {
  const auto sound = [](const std::string& cell) {
    const bool has_decimal_comma = is_number(cell) && !cell.ends_with(',');
    return cell.find_first_of(",;|") == std::string::npos || has_decimal_comma || cell.starts_with('{');
  };
  return std::ranges::all_of(row.cells, sound) && !is_date(line.substr(0, line.find_first_of(",;|\t")));
}

bool is_split_by(char delimiter, const Record& row, const std::string& line) {
  if (delimiter != ' ') return row.cells.size() > 1 || line.find(delimiter) < line.find('"');
  if (row.cells.size() < 2 || !is_spaced(row, line)) return false;
  // "1 234,5" is one number.
  return row.cells.size() > 2 || !is_number(line) || line.find(',') == std::string::npos;
}

// R and pandas leave out the corner of a labelled matrix, so that its top row is one cell short.
bool lacks_only_corner(std::span<const Record> rows, std::size_t width) {
  const std::vector<std::string>& top = rows[0].cells;
  const auto below = rows.subspan(1);
  if (top.size() + 1 != width || top.size() < 2 || below.empty() || (top.size() == 2 && below.size() != 2))
    return false;
  const std::set<std::string_view> labels(top.begin(), top.end());
  const auto labelled = std::ranges::count_if(below, [&](const Record& row) { return labels.contains(row.cells[0]); });
  return labels.size() == top.size() && 3 * labelled >= 2 * std::ssize(below);
}

// Words alone, or the labels of a square matrix after an empty corner.
bool is_header(const Record& row, std::ptrdiff_t rows_below) {
  const auto is_value = [](const std::string& cell) { return is_missing(cell) || is_number(split_unit(cell).first); };
  if (row.cells.size() < 3) return false;
  const auto labels = std::span(row.cells).subspan(1);
  if (!row.cells[0].empty()) return std::ranges::none_of(row.cells, is_value);
  return std::ssize(labels) == rows_below || std::ranges::none_of(labels, is_value);
}

// A title is narrower than the table. So is a row whose last cells are empty, but it has its delimiters. A spreadsheet
// gives those to a title too, which is then known by the header below it.
std::size_t title_rows(const Shape& shape, const Records& records) {
  const std::vector<Record>& rows = shape.rows;
  const auto full = std::ranges::find_if(rows, [&](const Record& row) { return row.cells.size() >= shape.width; });
  const auto above = static_cast<std::size_t>(full - rows.begin());
  if (above > 0 && lacks_only_corner(std::span(rows).subspan(above - 1), shape.width)) return above - 1;
  if (full != rows.end() && is_header(*full, rows.end() - full - 1)) return above;
  const auto first = std::find_if(rows.begin(), full, [&](const Record& row) {
    const std::string& line = records.head()[row.line - 1];
    const auto cells = static_cast<std::size_t>(std::ranges::count(line, shape.delimiter)) + 1;
    return shape.delimiter != ' ' && cells >= shape.width && (row.cells.size() > 1 || is_number(row.cells[0]));
  });
  return first - rows.begin();
}

}  // namespace

Shape guess_shape(Records& records) {
  Shape best;
  std::int64_t most = 0;
  std::int64_t most_of_one_width = 0;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    std::vector<Record> rows = records.sample(1, delimiter);
    std::map<std::size_t, std::int64_t> rows_of_width;
    std::int64_t split = 0;
    for (const Record& row : std::span(rows).first(std::min(std::ssize(rows), kJudgedRows))) {
      const std::string& line = records.head()[row.line - 1];
      if (!is_split_by(delimiter, row, line)) continue;
      ++split;
      ++rows_of_width[row.cells.size()];
    }
    if (2 * split <= std::min(std::ssize(rows), kJudgedRows)) continue;
    const auto usual = std::max_element(rows_of_width.rbegin(), rows_of_width.rend(),
                                        [](const auto& a, const auto& b) { return a.second < b.second; });
    // Spaces part all that tabs do, and the words of a title too. That alone does not speak for them.
    if (delimiter == ' ' && best.delimiter == '\t' && usual->second <= most_of_one_width) continue;
    // Where commas and spaces both part every row, the commas are decimal ones.
    if (split > most || (split == most && delimiter == ' ' && best.delimiter == ',' && usual->first >= best.width)) {
      most = split;
      most_of_one_width = usual->second;
      best = {.delimiter = delimiter, .width = usual->first, .rows = std::move(rows)};
    }
  }
  if (most == 0) best = {.delimiter = ';', .width = 1, .rows = records.sample(1, ';')};

  best.rows.erase(best.rows.begin(), best.rows.begin() + static_cast<std::ptrdiff_t>(title_rows(best, records)));
  best.even = std::ranges::all_of(best.rows, [&](const Record& row) { return row.cells.size() == best.width; });
  return best;
}

}  // namespace eonsim
