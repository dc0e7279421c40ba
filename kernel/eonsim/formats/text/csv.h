#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/numbers.h"
#include "eonsim/formats/text/shape.h"
#include "eonsim/network/names.h"

namespace eonsim {

// Reads fields from a table as people save it (docs/reference/inputs.md), and names the columns that it does not use.
// Fields are asked for by their position in the constructor's list.
class CsvReader {
 public:
  // `flag` is the one that names such a file. One of the next three calls must then succeed, before any row is read.
  CsvReader(Records& records, std::string_view flag, const std::vector<Field>& fields);

  // False if no line has headings for all required fields.
  bool find_header();
  void need_header();
  // For a table without a header, whose first columns hold these fields, unless --columns numbers them.
  void take_in_order(const Shape& shape, const std::vector<int>& fields);

  // Moves to the next row that is not empty.
  bool next() { return records_.next(); }
  // Whether this row has a value for the field.
  bool has(int field) const { return !cell(field).empty(); }
  bool has_column(int field) const { return columns_[field].position >= 0; }
  const std::string& heading(int field) const { return columns_[field].heading; }
  const std::vector<std::string>& unused() const { return unused_; }
  std::string_view text(int field) const;
  int node(int field, const NodeNames& names) const;
  // In the field's own unit.
  double number(int field) const;
  double number(int field, double least, double most) const;
  std::int64_t whole_number(int field, double least, double most) const;

  const std::string& file() const { return records_.file(); }
  std::int64_t line() const { return records_.line(); }
  [[noreturn]] void refuse_value(int field, std::string_view complaint) const;

 private:
  struct Column {
    int position = -1;
    double scale = 1;
    std::string heading = {};
    bool guessed = false;  // by its unit alone
  };
  using Cells = std::vector<std::string>;

  Column choose(const Field& field, const Cells& headings, bool numbered, std::string& doubt) const;
  bool try_header(std::int64_t line, char delimiter, bool numbered);
  bool is_data(const Cells& headings, std::int64_t line, char delimiter);
  void start(const Cells& headings, std::int64_t top, std::int64_t first, char delimiter);
  void note_units(int field, const std::vector<Record>& rows);
  std::string_view cell(int field) const { return records_.cell(columns_[field].position); }

  Records& records_;
  std::vector<Field> fields_;
  std::vector<Column> columns_;
  std::vector<std::string> unused_;
  NumberStyle style_;
};

}  // namespace eonsim
