#include "cli/printer.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <utility>

#include "cli/console.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t kHeldRows = 2000;
constexpr std::size_t kLineWidth = 100;

std::size_t code_points(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; });
}

// The columns keep their widths from one batch of rows to the next, and only ever grow.
std::string aligned(const Table& table, std::vector<std::size_t>& widths, bool with_labels) {
  const auto lines = table.shown();
  const auto numeric = table.numeric();
  widths.resize(numeric.size());
  for (const auto& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) widths[k] = std::max(widths[k], code_points(line[k]));
  }
  std::string text;
  for (auto line = lines.begin() + (with_labels ? 0 : 1); line != lines.end(); ++line) {
    for (std::size_t k = 0; k < line->size(); ++k) {
      const std::string padding(widths[k] - code_points((*line)[k]), ' ');
      text += (numeric[k] ? padding + (*line)[k] : (*line)[k] + padding) + "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1).push_back('\n');
  }
  return text;
}

std::string wrapped(std::string_view paragraph) {
  std::string text;
  std::size_t column = 0;
  for (const std::string& word : split(paragraph, ' ')) {
    const bool breaks = column > 0 && column + 1 + code_points(word) > kLineWidth;
    if (column > 0) text += breaks ? '\n' : ' ';
    column = (breaks || column == 0 ? 0 : column + 1) + code_points(word);
    text += word;
  }
  return text + '\n';
}

Json json_of(const Cell& cell) {
  if (cell.text() != nullptr) return *cell.text();
  if (cell.number() == nullptr) return nullptr;
  const double value = *cell.number();
  return value == std::trunc(value) && std::abs(value) < 0x1p53 ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

std::string dump(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::string json_rows(const Table& table, bool first) {
  std::string text;
  for (const Cells& row : table.rows) {
    Json object;
    for (std::size_t k = 0; k < row.size(); ++k) object[table.headings[k].name] = json_of(row[k]);
    text += (std::exchange(first, false) ? "\n  " : ",\n  ") + dump(object);
  }
  return text;
}

std::string json_start(const Preamble& preamble) {
  Json settings = Json::object();
  for (auto [name, text] :
       std::vector<std::pair<std::string, std::string>>(preamble.settings.begin(), preamble.settings.end())) {
    std::ranges::replace(name, '-', '_');
    const auto number = to_number<double>(text);
    settings[name] = text == "true" || text == "false" ? Json(text == "true")
                                                       : json_of(number         ? Cell(*number)
                                                                 : text.empty() ? Cell()
                                                                                : Cell(text));
  }
  return cat("{\"version\":\"" EONSIM_VERSION "\",\"command\":", dump(preamble.command),
             ",\n\"settings\":", dump(settings), ",\n\"rows\":[");
}

}  // namespace

void Printer::add(Cells row) {
  held_.rows.push_back(std::move(row));
  if (preamble_.format != Format::kTable || held_.rows.size() >= kHeldRows) flush();
}

void Printer::flush() {
  const bool first = !std::exchange(started_, true);
  if (preamble_.format == Format::kJson) {
    print((first ? json_start(preamble_) : "") + json_rows(held_, first));
  } else if (preamble_.format == Format::kCsv) {
    if (first) print(held_.csv_header());
    for (const Cells& row : held_.rows) print(csv_row(row));
  } else {
    if (first && !preamble_.title.empty()) print(wrapped(preamble_.title) + '\n');
    print(aligned(held_, widths_, first));
  }
  held_.rows.clear();
}

void Printer::finish(const std::vector<std::string>& notes, const std::vector<Table>& further) {
  flush();
  if (preamble_.format == Format::kTable) {
    for (const std::string& note : notes) print('\n' + wrapped(note));
  }
  for (const Table& table : further) {
    std::vector<std::size_t> widths;
    if (preamble_.format == Format::kJson) print("\n]," + dump(table.name) + ":[" + json_rows(table, true));
    if (preamble_.format == Format::kCsv) tell(table.name + '\n' + aligned(table, widths, true));
    if (preamble_.format == Format::kTable) print('\n' + aligned(table, widths, true));
  }
  if (preamble_.format == Format::kJson) print("\n]}\n");
}

}  // namespace eonsim
