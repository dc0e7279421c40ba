// A sheet lists only the cells that are in use. Its rows are collected first, and padded to one width at the end. Each
// keeps its number as its line, so that messages name the sheet's own rows.
#include "eonsim/formats/text/sheet.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <absl/time/time.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "eonsim/formats/text/lines.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr std::int64_t kSheetRows = 1'048'576;
constexpr int kSheetColumns = 16'384;
constexpr double kMillisPerDay = 86'400'000;

// The formats that a workbook may use by number, without spelling them out (ECMA-376, part 1, 18.8.30).
NumberFormat built_in_format(int id) {
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  if (within(18, 21) || within(32, 33) || within(45, 47)) return NumberFormat::kClock;
  if (within(14, 22) || within(27, 36) || within(50, 58)) return NumberFormat::kDate;
  return NumberFormat::kPlain;
}

// A code such as yyyy-mm-dd. Letters in quotes or brackets, or after an escape, are no fields: 0.0 "days" is a number.
NumberFormat custom_format(std::string_view code) {
  std::string fields;
  for (std::size_t k = 0; k < code.size(); ++k) {
    const char c = absl::ascii_tolower(code[k]);
    if (c == '"' || c == '[') {
      k = std::min(code.find(c == '"' ? '"' : ']', k + 1), code.size());
    } else if (c == '\\' || c == '_' || c == '*') {
      ++k;
    } else {
      fields += c;
    }
  }
  const auto has = [&](const char* letters) { return fields.find_first_of(letters) != std::string::npos; };
  if (has("#?") || fields.starts_with('0')) return NumberFormat::kPlain;
  if (has("yd") || fields.find("mmm") != std::string::npos) return NumberFormat::kDate;
  return has("hs:") ? NumberFormat::kClock : NumberFormat::kPlain;
}

std::string date_text(double days, bool from_1904) {
  const absl::CivilDay origin = from_1904 ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, 30);
  const absl::TimeZone utc = absl::UTCTimeZone();
  const absl::Time time = absl::FromCivil(origin, utc) + absl::Milliseconds(std::llround(days * kMillisPerDay));
  return absl::FormatTime(days == std::trunc(days) ? "%Y-%m-%d" : "%Y-%m-%d %H:%M:%E*S", time, utc);
}

std::string clock_text(double days) {
  const std::int64_t seconds = std::llround(days * kMillisPerDay / 1000);
  return absl::StrFormat("%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

// A further zero keeps 1.234 from being taken for 1234 where text cells of the sheet have decimal commas.
std::string number_text(double value) {
  const std::string text = exact(value);
  const std::size_t point = text.find('.');
  const bool like_thousands = point != std::string::npos && point + 4 == text.size();
  return like_thousands && text.find('e') == std::string::npos ? text + '0' : text;
}

// A row must stay on one line, and only semicolons may part it.
std::string as_text_cell(std::string_view text) {
  const std::string cell =
      absl::StrReplaceAll(std::string(trim(text)), {{"_x000D_", ""}, {"\r", ""}, {"\n", " "}, {"\"", "\"\""}});
  return cell.find_first_of(";,|\"\t") == std::string::npos ? cell : '"' + cell + '"';
}

// From 0, for a reference such as AB12. It is −1 without letters.
int column_of(std::string_view reference) {
  int number = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (!absl::ascii_isalpha(letter)) break;
    number = 26 * number + absl::ascii_toupper(letter) - 'A' + 1;
  }
  return number - 1;
}

class SheetReader {
 public:
  SheetReader(const std::string& file, const SheetContext& context, std::uint64_t max_bytes)
      : file_(file), context_(context), max_bytes_(max_bytes) {}

  // Rows and cells without a value may be left out, and so may the references of those that follow on.
  void add_row(const pugi::xml_node& element) {
    const std::int64_t number = element.attribute("r").as_llong(row_number_ + 1);
    if (number <= row_number_ || number > kSheetRows) refuse_damage("a row's number");
    row_number_ = number;
    Row row = {number};
    int column = -1;
    for (const pugi::xml_node& cell : element.children("c")) {
      const int previous = column;
      column = cell.attribute("r") ? column_of(cell.attribute("r").value()) : previous + 1;
      if (column <= previous || column >= kSheetColumns) refuse_damage("a cell's reference");
      add_cell(row, column, value_of(cell));
    }
    if (!row.text.empty()) rows_.push_back(std::move(row));
  }

  SheetText finish() const {
    SheetText sheet;
    if (rows_.empty()) return sheet;
    const int first_column = std::ranges::min(rows_, {}, &Row::first_column).first_column;
    const int last_column = std::ranges::max(rows_, {}, &Row::last_column).last_column;
    std::int64_t lines = 0;
    for (const Row& row : rows_) {
      sheet.text.append(row.number - lines - 1, '\n');
      sheet.text.append(row.first_column - first_column, ';');
      sheet.text.append(row.text);
      sheet.text.append(last_column - row.last_column, ';');
      sheet.text.push_back('\n');
      lines = row.number;
      check_size(sheet.text.size());
    }
    if (doubtful_zeros_ > 0) {
      sheet.notices.push_back(
          cat("formulas with the value 0, which may never have been worked out (open and save the workbook): ",
              doubtful_zeros_));
    }
    return sheet;
  }

 private:
  // From its first value to its last.
  struct Row {
    std::int64_t number;
    int first_column = 0;
    int last_column = 0;
    std::string text = {};
  };

  void add_cell(Row& row, int column, const std::string& value) {
    if (value.empty()) return;
    if (row.text.empty()) {
      row.first_column = column;
      row.last_column = column;
    }
    bytes_ += column - row.last_column + value.size();
    check_size(bytes_);
    row.text.append(column - row.last_column, ';').append(value);
    row.last_column = column;
  }

  std::string value_of(const pugi::xml_node& cell) {
    const std::string_view type = cell.attribute("t").as_string("n");
    const std::string_view stored = trim(cell.child("v").text().get());
    const bool is_formula = !cell.child("f").empty();
    if (type == "inlineStr") return as_text_cell(string_item_text(cell.child("is")));
    if (is_formula && stored.empty() && (type != "str" || !cell.child("v"))) {
      refuse_at(file_, row_number_, "the formula ", quote(cell.child("f").text().get()),
                " has no stored value; open the workbook in a spreadsheet and save it");
    }
    if (is_formula && stored == "0" && context_.awaits_calculation) ++doubtful_zeros_;
    if (stored.empty()) return "";
    if (type == "n") return number_cell(stored, cell.attribute("s").as_uint());
    if (type == "b") return stored == "0" ? "FALSE" : "TRUE";
    if (type != "s") return as_text_cell(stored);
    const auto index = to_number<std::size_t>(stored);
    if (!index || *index >= context_.shared_strings.size()) refuse_damage("a shared string's number");
    return as_text_cell(context_.shared_strings[*index]);
  }

  std::string number_cell(std::string_view stored, std::size_t style) const {
    constexpr double kLastDay = 2'958'465;  // 31 December 9999
    const auto value = to_number<double>(stored);
    if (!value) return as_text_cell(stored);
    const auto& formats = context_.format_of_style;
    const NumberFormat format = style < formats.size() ? formats[style] : NumberFormat::kPlain;
    if (format == NumberFormat::kPlain || *value < 0 || *value > kLastDay) return number_text(*value);
    // A style may show only the time of day of a whole date.
    if (format == NumberFormat::kClock && *value < 1) return clock_text(*value);
    return date_text(*value, context_.days_from_1904);
  }

  void check_size(std::uint64_t bytes) const {
    if (bytes > max_bytes_) refuse_size(file_, "the sheet's text", max_bytes_);
  }

  [[noreturn]] void refuse_damage(const char* what) const {
    refuse_at(file_, std::max<std::int64_t>(row_number_, 1), "the sheet is damaged: ", what, " is out of range");
  }

  const std::string& file_;
  const SheetContext& context_;
  std::uint64_t max_bytes_;
  std::uint64_t bytes_ = 0;
  std::int64_t row_number_ = 0;
  std::int64_t doubtful_zeros_ = 0;
  std::vector<Row> rows_;
};

}  // namespace

std::string string_item_text(const pugi::xml_node& item) {
  std::string text = item.child("t").text().get();
  for (const pugi::xml_node& run : item.children("r")) text += run.child("t").text().get();
  return text;
}

std::vector<NumberFormat> number_formats(const pugi::xml_node& styles) {
  std::map<int, NumberFormat> custom;
  for (const pugi::xml_node& format : styles.child("numFmts").children("numFmt"))
    custom[format.attribute("numFmtId").as_int()] = custom_format(format.attribute("formatCode").value());
  std::vector<NumberFormat> formats;
  for (const pugi::xml_node& style : styles.child("cellXfs").children("xf")) {
    const int id = style.attribute("numFmtId").as_int();
    formats.push_back(custom.contains(id) ? custom.at(id) : built_in_format(id));
  }
  return formats;
}

SheetText sheet_text(const std::string& file, const pugi::xml_node& sheet, const SheetContext& context,
                     std::uint64_t max_bytes) {
  SheetReader reader(file, context, max_bytes);
  for (const pugi::xml_node& row : sheet.child("sheetData").children("row")) reader.add_row(row);
  return reader.finish();
}

}  // namespace eonsim
