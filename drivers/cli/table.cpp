// Turns cells into text: rounded and reordered for people, and exact for CSV.
#include "cli/table.h"

#include <algorithm>
#include <iomanip>

#include "eonsim/formats/text/records.h"

namespace eonsim {

Heading Heading::scaled_by(double factor) const {
  Heading scaled = *this;
  scaled.scale = factor;
  return scaled;
}

Heading Heading::rounded(Rounding way) const {
  Heading heading = *this;
  heading.rounding = way;
  return heading;
}

std::string Heading::show(const Cell& cell) const {
  if (cell.text() != nullptr) return *cell.text();
  if (cell.number() == nullptr) return "";
  const double value = *cell.number() * scale;
  if (significant_digits) return cat(std::setprecision(*significant_digits), value);
  if (!decimals) return exact(value);
  if (rounding == Rounding::kNearest) return fixed(value, *decimals);
  // A value such as 0.29 is held as a little less, and must not lose its last digit for that.
  constexpr double kLeeway = 1e-9;
  const double per_unit = std::pow(10, *decimals);
  const double digits = value * per_unit;
  const double whole = rounding == Rounding::kDown ? std::floor(digits + kLeeway) : std::ceil(digits - kLeeway);
  return fixed(whole / per_unit, *decimals);
}

std::vector<std::size_t> Table::shown_columns() const {
  std::vector<std::size_t> columns;
  for (const ColumnPosition position : {ColumnPosition::kFirst, ColumnPosition::kSecond, ColumnPosition::kRest}) {
    for (std::size_t column = 0; column < headings.size(); ++column) {
      if (!headings[column].label.empty() && headings[column].position == position) columns.push_back(column);
    }
  }
  return columns;
}

std::vector<std::vector<std::string>> Table::shown() const {
  std::vector<std::vector<std::string>> lines(rows.size() + 1);
  for (const std::size_t column : shown_columns()) {
    lines[0].push_back(headings[column].label);
    for (std::size_t row = 0; row < rows.size(); ++row)
      lines[row + 1].push_back(headings[column].show(rows[row][column]));
  }
  return lines;
}

std::vector<bool> Table::numeric() const {
  std::vector<bool> is_numeric;
  for (const std::size_t column : shown_columns()) {
    is_numeric.push_back(std::ranges::none_of(rows, [&](const Cells& row) { return row[column].text() != nullptr; }));
  }
  return is_numeric;
}

std::string Table::csv_header() const {
  Cells names;
  for (const Heading& heading : headings) names.emplace_back(heading.name);
  return csv_row(names);
}

std::string Table::csv() const {
  std::string text = csv_header();
  for (const Cells& row : rows) text += csv_row(row);
  return text;
}

std::string csv_row(const Cells& row) {
  std::string line;
  for (const Cell& cell : row) {
    if (cell.number() != nullptr) line += exact(*cell.number());
    if (cell.text() != nullptr) line += csv_text(*cell.text());
    line += &cell == &row.back() ? '\n' : ',';
  }
  return line;
}

}  // namespace eonsim
