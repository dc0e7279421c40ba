#include "eonsim/formats/tables/series.h"

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>

#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/times.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

using Cells = std::vector<std::string>;

Cells cells_of(std::string_view line, char delimiter) {
  std::string record(line);
  std::vector<std::string_view> views;
  if (!split_record(record, delimiter, views)) return {std::string(line)};
  while (!views.empty() && views.back().empty()) views.pop_back();
  return {views.begin(), views.end()};
}

bool is_number(const std::string& cell) {
  NumberStyle style;
  style.observe("0.5");
  return style.parse(cell).has_value();
}

bool is_value_heading(const std::string& cell) {
  return gbps_field().match(cell) || Field{{"y", "values", "series", "load", "forecast"}}.match(cell);
}

char delimiter_of(std::string_view line) {
  for (const char delimiter : {'\t', ';', '|'}) {
    if (line.find(delimiter) != std::string_view::npos) return delimiter;
  }
  return ',';
}

bool is_data(std::string_view line) {
  return std::ranges::any_of(cells_of(line, delimiter_of(line)),
                             [](const std::string& cell) { return is_number(cell) || TimeColumn().parse(cell); });
}

int choose_column(const std::string& file, const Cells& header, const Cells& first_row, const std::string& wanted) {
  if (!wanted.empty()) {
    const auto named =
        std::ranges::find_if(header, [&](const std::string& cell) { return lower(cell) == lower(wanted); });
    const int number =
        named != header.end() ? static_cast<int>(named - header.begin()) + 1 : to_number<int>(wanted).value_or(0);
    if (number < 1 || number > std::max(std::ssize(header), std::ssize(first_row)))
      refuse("--column: ", file, " has no column ", quote(wanted));
    return number - 1;
  }
  if (std::ranges::count_if(header, is_value_heading) == 1) {
    return static_cast<int>(std::ranges::find_if(header, is_value_heading) - header.begin());
  }
  const int last = static_cast<int>(std::max(header.size(), first_row.size())) - 1;
  const auto is_time = [&](int k) { return k < std::ssize(header) && time_field().match(header[k]); };
  for (int k = last; k > 0 || (k == 0 && last == 0); --k) {
    if (!is_time(k) && k < std::ssize(first_row) && is_number(first_row[k])) return k;
  }
  return is_time(last) ? 0 : last;
}

}  // namespace

SeriesFile read_series(Lines lines, const std::string& column) {
  const std::string file = lines.name();
  std::vector<std::pair<std::string, std::int64_t>> rows;
  for (std::string_view line; lines.next(line);) {
    if (line.find_first_not_of(" \t,;|\"") != std::string_view::npos && !line.starts_with("# "))
      rows.emplace_back(line, lines.number());
  }
  // The header is the line before the data, or any earlier one with a usual name: then a bad first value is seen.
  const auto has_heading = [](const auto& row) {
    return std::ranges::any_of(cells_of(row.first, delimiter_of(row.first)), is_value_heading);
  };
  auto data = std::ranges::find_if(rows, [](const auto& row) { return is_data(row.first); });
  if (const auto named = std::find_if(rows.begin(), data, has_heading); named != data) data = named + 1;
  if (data == rows.end()) refuse_at(file, rows.empty() ? 1 : rows.back().second, "the series has no values");

  char delimiter = delimiter_of(data->first);
  const Cells header = data != rows.begin() ? cells_of((data - 1)->first, delimiter) : Cells{};
  const auto lone_number = [](const auto& row) { return is_number(std::string(trim(row.first))); };
  if (delimiter == ',' && cells_of(data->first, ',').size() <= 2 && header.size() < 2 &&
      std::all_of(data, rows.end(), lone_number)) {
    const bool all_split =
        std::all_of(data, rows.end(), [](const auto& row) { return cells_of(row.first, ',').size() == 2; });
    if (header.empty() && all_split && column.empty()) {
      refuse_at(file, data->second, quote(data->first),
                " is ambiguous: one value with a decimal comma, or two columns; add a header line");
    }
    if (!header.empty() || !all_split) delimiter = ';';
  }
  const Cells first_row = cells_of(data->first, delimiter);
  const std::size_t width = std::max(header.size(), first_row.size());
  const auto chosen = static_cast<std::size_t>(choose_column(file, header, first_row, column));

  const auto is_timed = [&](const auto& row) {
    const Cells cells = cells_of(row.first, delimiter);
    return !cells.empty() && TimeColumn().parse(cells[0]);
  };
  if (chosen > 0 && is_timed(*data) && !is_timed(rows.back())) {
    refuse_at(file, rows.back().second, "the row ", quote(rows.back().first),
              " has no time, unlike the first; remove a row of totals");
  }
  NumberStyle style;
  for (auto row = data; row != rows.end(); ++row) {
    Cells cells = cells_of(row->first, delimiter);
    if (cells.size() > width || (header.size() > 1 && cells.size() > header.size())) {
      refuse_at(file, row->second, "the row ", quote(row->first),
                " has more values than the first. A decimal comma between commas needs quotes");
    }
    cells.resize(width);
    style.observe(row->first = cells[chosen]);
  }
  SeriesFile series;
  for (auto row = data; row != rows.end(); ++row) {
    const auto value = style.parse(row->first);
    if (!value) refuse_at(file, row->second, "the value ", quote(row->first), ' ', style.complaint(row->first));
    series.values.push_back(*value);
  }
  if (width > 2 || data - rows.begin() > 1) {
    series.notices.push_back(
        cat(file, ": read column ", chosen + 1, " from line ", data->second, " on; --column picks another"));
  }
  return series;
}

}  // namespace eonsim
