#include "eonsim/formats/text/shape.h"

#include <algorithm>
#include <map>

#include "eonsim/formats/text/numbers.h"
#include "eonsim/formats/text/times.h"

namespace eonsim {
namespace {

constexpr std::ptrdiff_t kJudgedRows = 200;

// Spaces do not part the cells of "New York,Boston" or of "31 Jan 2024,5", but do those of "A B 2,5".
bool is_spaced(const Record& row, const std::string& line) {
  const auto sound = [](const std::string& cell) {
    return cell.find_first_of(",;|") == std::string::npos || is_number(cell) || cell.starts_with('{');
  };
  return std::ranges::all_of(row.cells, sound) && !is_date(line.substr(0, line.find_first_of(",;|\t")));
}

}  // namespace

Shape guess_shape(Records& records) {
  Shape best;
  std::int64_t most = 0;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    std::vector<Record> rows = records.sample(1, delimiter);
    std::map<std::size_t, std::int64_t> rows_of_width;
    std::int64_t split = 0;
    for (const Record& row : std::span(rows).first(std::min(std::ssize(rows), kJudgedRows))) {
      const std::string& line = records.head()[row.line - 1];
      const bool parted = delimiter == ' '
                              ? row.cells.size() > 1 && is_spaced(row, line) &&
                                    (row.cells.size() > 2 || !is_number(line) || line.find(',') == std::string::npos)
                              : row.cells.size() > 1 || line.find(delimiter) < line.find('"');
      split += parted ? 1 : 0;
      if (parted) ++rows_of_width[row.cells.size()];
    }
    if (2 * split <= std::min(std::ssize(rows), kJudgedRows)) continue;
    const auto usual = std::max_element(rows_of_width.rbegin(), rows_of_width.rend(),
                                        [](const auto& a, const auto& b) { return a.second < b.second; });
    // Where commas and spaces both part every row, the commas are decimal ones.
    if (split > most || (split == most && delimiter == ' ' && best.delimiter == ',' && usual->first >= best.width)) {
      most = split;
      best = {delimiter, usual->first, std::move(rows)};
    }
  }
  if (most == 0) best = {';', 1, records.sample(1, ';')};

  // A title is narrower than the table. So is a row whose last cells are empty, but it has its delimiters.
  const auto is_full = [&](const Record& row) {
    const std::string& line = records.head()[row.line - 1];
    const bool has_delimiters =
        best.delimiter != ' ' && static_cast<std::size_t>(std::ranges::count(line, best.delimiter)) + 1 >= best.width;
    return row.cells.size() >= best.width || (has_delimiters && (row.cells.size() > 1 || is_number(row.cells[0])));
  };
  best.rows.erase(best.rows.begin(), std::ranges::find_if(best.rows, is_full));
  best.even = std::ranges::all_of(best.rows, [&](const Record& row) { return row.cells.size() == best.width; });
  return best;
}

}  // namespace eonsim
