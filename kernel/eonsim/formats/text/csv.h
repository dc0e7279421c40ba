#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/columns.h"
#include "eonsim/formats/text/lines.h"
#include "eonsim/formats/text/numbers.h"

namespace eonsim {

// A text cell as we write it: quoted where needed, and with an apostrophe before what a spreadsheet would run.
std::string csv_text(std::string_view text);

// Splits a record in place, undoing csv_text(). False if a quote is still open at its end.
bool split_record(std::string& record, char delimiter, std::vector<std::string_view>& cells);

// Reads CSV as people save it (docs/inputs.md). Fields are asked for by their position in the constructor's list.
class CsvReader {
 public:
  CsvReader(Lines lines, std::vector<Field> fields);

  // Moves to the next row that is not empty.
  bool next();
  // Whether this row has a value for the field.
  bool has(int field) const { return !cell(field).empty(); }
  bool has_column(int field) const { return columns_[field].position >= 0; }
  std::string_view text(int field) const;
  // In the field's first unit.
  double number(int field) const;
  double number(int field, double least, double most) const;

  const std::string& file() const { return lines_.name(); }
  std::int64_t line() const { return line_; }
  [[noreturn]] void refuse_value(int field, std::string_view complaint) const;

 private:
  struct Column {
    int position = -1;
    double scale = 1;
    std::string heading = {};
  };
  struct Pending {
    std::string record;
    std::int64_t line;
  };

  bool read_record();
  bool try_header(std::string_view line, char delimiter);
  std::string_view cell(int field) const {
    const auto position = static_cast<std::size_t>(columns_[field].position);
    return position < cells_.size() ? cells_[position] : std::string_view();
  }

  Lines lines_;
  std::vector<Field> fields_;
  std::vector<Column> columns_;
  std::size_t width_ = 0;
  char delimiter_ = ',';
  NumberStyle style_;
  std::deque<Pending> sampled_;  // read ahead to learn the style of numbers
  std::string record_;
  std::int64_t line_ = 0;
  std::vector<std::string_view> cells_;
};

}  // namespace eonsim
