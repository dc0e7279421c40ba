// CSV and JSON are written row by row. A table for people is written in batches, as a column's width depends on its
// rows, and LaTeX is written whole.
#include "cli/printer.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <utility>

#include "cli/console.h"
#include "cli/latex.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t kHeldRows = 2000;
constexpr std::size_t kLineWidth = 100;

// Whether rows are the first of their table, or follow others that are already printed.
enum class Batch : std::uint8_t { kFirst, kLater };

// In UTF-8, each byte starts a code point unless it is 10xxxxxx. So "λ", 11001110 10111011, counts as one.
std::size_t code_points(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; });
}

// The columns keep their widths from one batch of rows to the next, and only ever grow.
std::string aligned(const Table& table, std::vector<std::size_t>& widths, Batch batch) {
  auto lines = table.shown();
  const auto numeric = table.numeric();
  widths.resize(numeric.size());
  for (const auto& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) widths[k] = std::max(widths[k], code_points(line[k]));
  }
  if (batch == Batch::kLater) lines.erase(lines.begin());  // the labels
  std::string text;
  for (const auto& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) {
      const std::string padding(widths[k] - code_points(line[k]), ' ');
      text += (numeric[k] ? padding + line[k] : line[k] + padding) + "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string wrapped(std::string_view paragraph) {
  std::string text;
  std::size_t column = 0;
  for (const std::string& word : split(paragraph, ' ')) {
    const std::size_t length = code_points(word);
    if (column > 0 && column + 1 + length > kLineWidth) {
      text += '\n';
      column = 0;
    } else if (column > 0) {
      text += ' ';
      ++column;
    }
    text += word;
    column += length;
  }
  return text + '\n';
}

Json json_of(const Cell& cell) {
  if (cell.text() != nullptr) return *cell.text();
  if (cell.number() == nullptr) return nullptr;
  const double value = *cell.number();
  // A whole number is written without a decimal point, if it is small enough to be exact.
  constexpr double kExactIntegerLimit = 0x1p53;
  if (value == std::trunc(value) && std::abs(value) < kExactIntegerLimit) return static_cast<std::int64_t>(value);
  return value;
}

// A flag's text as the JSON value that it spells.
Json json_of_setting(const std::string& text) {
  if (text == "true") return true;
  if (text == "false") return false;
  if (const auto number = to_number<double>(text)) return json_of(*number);
  if (text.empty()) return nullptr;
  return text;
}

// On one line. Users' text need not be UTF-8, so bad bytes are replaced.
std::string dump(const Json& json) {
  return json.dump(/*indent=*/-1, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace);
}

std::string json_rows(const Table& table, Batch batch) {
  const char* separator = batch == Batch::kFirst ? "\n  " : ",\n  ";
  std::string text;
  for (const Cells& row : table.rows) {
    Json object;
    for (std::size_t k = 0; k < row.size(); ++k) object[table.headings[k].name] = json_of(row[k]);
    text += separator + dump(object);
    separator = ",\n  ";
  }
  return text;
}

std::string json_start(const Preamble& preamble) {
  Json settings = Json::object();
  for (const auto& [flag, text] : preamble.settings) {
    std::string name = flag;
    std::ranges::replace(name, '-', '_');
    settings[name] = json_of_setting(text);
  }
  return cat("{\"version\":\"" EONSIM_VERSION "\",\"command\":", dump(preamble.command),
             ",\n\"settings\":", dump(settings), ",\n\"rows\":[");
}

}  // namespace

void Printer::add(Cells row) {
  held_.rows.push_back(std::move(row));
  if (preamble_.format == Format::kLatex) return;
  if (preamble_.format != Format::kTable || held_.rows.size() >= kHeldRows) flush();
}

void Printer::flush() {
  const bool first = !started_;
  const Batch batch = first ? Batch::kFirst : Batch::kLater;
  started_ = true;
  if (preamble_.format == Format::kJson) {
    print((first ? json_start(preamble_) : "") + json_rows(held_, batch));
  } else if (preamble_.format == Format::kCsv) {
    if (preamble_.table_for_csv.empty()) {
      if (first) print(held_.csv_header());
      for (const Cells& row : held_.rows) print(csv_row(row));
    }
  } else {
    if (first && !preamble_.title.empty()) print(wrapped(preamble_.title) + '\n');
    print(aligned(held_, widths_, batch));
  }
  held_.rows.clear();
}

void Printer::print_latex(const std::vector<std::string>& notes, const std::vector<Table>& further) const {
  if (!preamble_.title.empty()) print(latex_comment(preamble_.title));
  print(booktabs_of(held_));
  for (const std::string& note : notes) print(latex_comment(note));
  for (const Table& table : further) print('\n' + booktabs_of(table));
}

void Printer::finish(const std::vector<std::string>& notes, const std::vector<Table>& further) {
  if (preamble_.format == Format::kLatex) {
    print_latex(notes, further);
    return;
  }
  flush();
  if (preamble_.format == Format::kTable) {
    for (const std::string& note : notes) print('\n' + wrapped(note));
  }
  for (const Table& table : further) {
    std::vector<std::size_t> widths;
    if (preamble_.format == Format::kJson) print("\n]," + dump(table.name) + ":[" + json_rows(table, Batch::kFirst));
    if (preamble_.format == Format::kCsv && table.name == preamble_.table_for_csv) {
      print(table.csv());
    } else if (preamble_.format == Format::kCsv) {
      tell(table.name + '\n' + aligned(table, widths, Batch::kFirst));
    }
    if (preamble_.format == Format::kTable) print('\n' + aligned(table, widths, Batch::kFirst));
  }
  if (preamble_.format == Format::kJson) print("\n]}\n");
}

}  // namespace eonsim
