// A table of results, before any format is chosen. The same table becomes aligned text, CSV, JSON, LaTeX, HTML or a
// figure's data, so its cells keep their full precision and its headings say how people see them.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "eonsim/support/text.h"

namespace eonsim {

// Empty, a number or text; NaN is empty. Users' text is never taken for a number, so every writer can keep it text.
struct Cell {
  Cell() = default;
  // NOLINTBEGIN(google-explicit-constructor): rows are written as plain lists
  template <class Number>
    requires std::is_arithmetic_v<Number>
  Cell(Number number) {
    if (!std::isnan(static_cast<double>(number))) value = static_cast<double>(number);
  }
  template <class Number>
  Cell(const std::optional<Number>& number) : Cell(number ? Cell(*number) : Cell()) {}
  Cell(std::string text) : value(std::move(text)) {}
  Cell(const char* text) : value(std::string(text)) {}
  // NOLINTEND(google-explicit-constructor)

  const double* number() const { return std::get_if<double>(&value); }
  const std::string* text() const { return std::get_if<std::string>(&value); }

  std::variant<std::monostate, double, std::string> value;
};

using Cells = std::vector<Cell>;

// Where people see a column. Columns of one position keep the table's order.
enum class ColumnPosition : std::uint8_t { kFirst, kSecond, kRest };

// A bound is rounded the way that keeps it true.
enum class Rounding : std::uint8_t { kNearest, kDown, kUp };

// CSV and JSON have every column under its name, in full precision. People see those with a label, scaled and rounded.
// Without `decimals` or `significant_digits`, a number gets as many digits as it takes.
struct Heading {
  std::string name;
  std::string label = {};
  std::optional<int> decimals = {};
  std::optional<int> significant_digits = {};
  double scale = 1;
  ColumnPosition position = ColumnPosition::kRest;
  Rounding rounding = Rounding::kNearest;  // to `decimals`

  Heading scaled_by(double factor) const;
  Heading rounded(Rounding way) const;
  std::string show(const Cell& cell) const;
};

inline constexpr double kPercent = 100;

inline Heading plain(const std::string& name) { return {.name = name, .label = name}; }

inline Heading with_decimals(std::string name, std::string label, int decimals) {
  return {.name = std::move(name), .label = std::move(label), .decimals = decimals};
}

inline Heading with_digits(std::string name, std::string label, int significant_digits) {
  return {.name = std::move(name), .label = std::move(label), .significant_digits = significant_digits};
}

inline Heading percent(std::string name, std::string label) {
  return with_decimals(std::move(name), std::move(label), 2).scaled_by(kPercent);
}

struct Table {
  std::string name;  // of its files
  std::vector<Heading> headings;
  std::vector<Cells> rows = {};

  // Only the columns that people see, as text, with the labels in the first row.
  std::vector<std::vector<std::string>> shown() const;
  // For each of those columns, whether it holds no text.
  std::vector<bool> numeric() const;
  // The indices of those columns, in the order in which people see them.
  std::vector<std::size_t> shown_columns() const;
  std::string csv_header() const;
  std::string csv() const;
};

std::string csv_row(const Cells& row);

}  // namespace eonsim
