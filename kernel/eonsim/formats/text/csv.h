// The reader that most tables share. It finds the header, gives each field its column, and parses cells as numbers or
// nodes.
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
// Fields are asked for by their position in the table's spec.
class CsvReader {
 public:
  // A number as it is written, and the scale of the unit that its cell gives, if any.
  struct Quantity {
    double value;
    std::optional<double> unit;
  };

  // One of the next three calls must then succeed, before any row is read.
  CsvReader(Records& records, const TableSpec& spec);
  CsvReader(Records& records, std::string_view flag, const std::vector<Field>& fields)
      : CsvReader(records, TableSpec{flag, fields}) {}

  // False if no line has headings for all required fields.
  bool find_header();
  void need_header();
  // For a table without a header, whose first columns hold these fields, unless --columns numbers them.
  void take_in_order(const Shape& shape, const std::vector<int>& fields);

  // Moves to the next row that is not empty.
  bool next() { return records_.next(); }
  // Whether this row has a value for the field. "NA" and the like are none, but text() gives them: they may be names.
  bool has(int field) const { return has_column(field) && !is_missing(cell(field)); }
  std::string_view cell(int field) const { return records_.cell(columns_[field].position); }
  bool has_column(int field) const { return columns_[field].position >= 0; }
  const std::string& heading(int field) const { return columns_[field].heading; }
  // The scale of the unit that the column's heading or --columns gives, if any.
  std::optional<double> unit(int field) const;
  const std::vector<std::string>& unused() const { return unused_; }
  std::string_view text(int field) const;
  int node(int field, const NodeNames& names) const;
  // In the field's own unit.
  double number(int field) const;
  double number(int field, double least, double most) const;
  std::int64_t whole_number(int field, double least, double most) const;
  Quantity quantity(int field) const;

  ReadContext& context() const { return records_.context(); }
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

  // Whether a choice in --columns may be a column's number, or only its heading.
  enum class Numbers : std::uint8_t { kIgnored, kAllowed };

  // `doubt` gets a message if the headings are ambiguous. The caller refuses with it once it knows them for the header.
  Column choose(const Field& field, const Cells& headings, Numbers numbers, std::string& doubt) const;
  std::vector<std::string> missing_fields(const Cells& headings, std::string& doubt) const;
  char delimiter_of_rows(std::size_t width, std::int64_t line, char delimiter);
  bool try_header(std::int64_t line, char delimiter, Numbers numbers);
  bool is_data(const Cells& headings, std::int64_t line, char delimiter);
  void start(const Cells& headings, std::int64_t top, std::int64_t first, char delimiter);
  void apply_choice(int field);
  void note_unused(const Cells& headings, const std::vector<Record>& rows);
  void note_units(int field, const std::vector<Record>& rows);
  [[noreturn]] void refuse_number(int field) const;

  Records& records_;
  std::vector<Field> fields_;
  std::vector<std::vector<int>> alternatives_;
  std::vector<Column> columns_;
  std::vector<std::string> unused_;
  NumberStyle style_;
};

}  // namespace eonsim
