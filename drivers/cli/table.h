#pragma once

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

// CSV and JSON have every column under its name, in full precision. People see those with a label, scaled and rounded.
struct Heading {
  std::string name;
  std::string label = {};
  int decimals = -1;  // −1: as many as it takes; below that, so many significant digits
  double scale = 1;
  int lead = 0;  // people see those with 2 first, and then those with 1

  std::string show(const Cell& cell) const;
};

inline Heading plain(const std::string& name) { return {name, name}; }
inline Heading percent(std::string name, std::string label) { return {std::move(name), std::move(label), 2, 100}; }

struct Table {
  std::string name;  // of its files
  std::vector<Heading> headings;
  std::vector<Cells> rows = {};

  // Only the columns that people see, as text, with the labels in the first row.
  std::vector<std::vector<std::string>> shown() const;
  // For each of those columns, whether it holds no text.
  std::vector<bool> numeric() const;
  std::vector<std::size_t> shown_columns() const;
  std::string csv_header() const;
  std::string csv() const;
};

std::string csv_row(const Cells& row);

}  // namespace eonsim
