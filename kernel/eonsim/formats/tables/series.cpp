// The whole table is held in memory, since the columns of values and of times are chosen by their content. The values
// are then put in order of time, and gaps are interpolated.
#include "eonsim/formats/tables/series.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <set>
#include <utility>

#include "eonsim/formats/tables/timeline.h"
#include "eonsim/formats/text/numbers.h"
#include "eonsim/formats/text/shape.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

using Cells = std::vector<std::string>;

bool is_value(const std::string& cell) {
  const auto [number, unit] = split_unit(cell);
  return is_number(cell) || (is_number(number) && in_gbps(unit));
}

bool is_value_heading(const std::string& cell) {
  return gbps_field().match(cell) || Field{{"y", "values", "load", "forecast"}}.match(cell);
}

bool is_time_heading(const std::string& cell) {
  const std::string word = cell.substr(0, cell.find_first_of("([_ "));
  return time_field().match(cell) || time_field().match(word) || Field{{"ds", "ts", "epoch", "unixtime"}}.match(word);
}

// A whole series file, with its header apart and all rows of one width.
struct SeriesTable {
  SeriesTable(Records& records, bool column_given);
  void transpose();
  Cells column(std::size_t k) const {
    Cells cells;
    for (const Record& row : rows) cells.push_back(row.cells[k]);
    return cells;
  }
  std::string name(std::size_t k) const {
    return k < header.size() && !header[k].empty() ? header[k] : cat("column ", k + 1);
  }
  std::size_t width() const { return rows[0].cells.size(); }

  Cells header;
  std::vector<Record> rows;
};

// The header is the line before the data, or any earlier one with a usual name: then a bad first value is seen.
std::vector<Record>::const_iterator first_data_row(const std::vector<Record>& rows) {
  const auto has_data = [](const Record& row) {
    return std::ranges::any_of(row.cells, [](const std::string& cell) { return is_value(cell) || is_date(cell); });
  };
  auto data = std::ranges::find_if(rows, has_data);
  const auto named = std::find_if(rows.begin(), data,
                                  [](const Record& row) { return std::ranges::any_of(row.cells, is_value_heading); });
  if (named != data) return named + 1;
  // A title may hold a number or a date too. It then stands above a header with a usual name, and is the shorter part.
  constexpr std::ptrdiff_t kLongestTitle = 20;
  const auto title_end = rows.begin() + std::min(kLongestTitle, (std::ssize(rows) + 1) / 2);
  const auto late = std::find_if(rows.begin(), title_end, [&](const Record& row) {
    return !has_data(row) && std::ranges::any_of(row.cells, is_value_heading);
  });
  if (late != title_end) return late + 1;
  // Numbers may be headings too, as in "date,0,1".
  const auto is_timed = [](const Record& row) { return TimeParser().parse(row.cells[0]).has_value(); };
  if (data == rows.begin() && rows.size() > 2 && !is_timed(*data) && is_timed(data[1])) ++data;
  return data;
}

// Whether commas are decimal ones, as in "value / 1,5 / 2".
bool has_decimal_commas(Records& records, const Shape& shape, bool column_given) {
  if (shape.delimiter != ',' || shape.width > 2 || shape.rows.empty() || shape.rows[0].cells[0].empty()) return false;
  const std::vector<Record> rows = records.sample(1, ';');
  const auto data = std::ranges::find_if(rows, [](const Record& row) { return is_number(row.cells[0]); });
  const auto is_one_value = [](const Record& row) { return is_number(row.cells[0]) || is_missing(row.cells[0]); };
  if (data == rows.end() || !std::all_of(data, rows.end(), is_one_value)) return false;
  if (data != rows.begin()) return data[-1].cells[0].find(',') == std::string::npos;
  if (!shape.even || shape.rows.size() < rows.size()) return true;
  if (column_given) return false;
  refuse_at(records.file(), data->line, quote(data->cells[0]),
            " is ambiguous: one value with a decimal comma, or two columns; add a header line");
}

SeriesTable::SeriesTable(Records& records, bool column_given) {
  Shape shape = guess_shape(records);
  if (has_decimal_commas(records, shape, column_given))
    shape = {.delimiter = ';', .width = 1, .rows = records.sample(1, ';')};
  const auto data = first_data_row(shape.rows);
  if (data == shape.rows.end())
    refuse_at(records.file(), shape.rows.empty() ? 1 : shape.rows.back().line, "the series has no values");
  if (data != shape.rows.begin()) header = data[-1].cells;
  if (shape.delimiter == ' ' && header.size() != shape.width) header.clear();
  const std::size_t cells = header.size() > 1 ? header.size() : data->cells.size();
  records.start(data->line, shape.delimiter, cells, header.empty() ? data->line : data[-1].line);
  constexpr std::size_t kMostCells = 8 * std::size_t{kMaxTreeValues};
  for (std::size_t values = 0; records.next(); values += cells) {
    if (values > kMostCells)
      refuse_at(records.file(), records.line(), "more cells than the limit of 8 million; reduce the file");
    rows.push_back({{records.cells().begin(), records.cells().end()}, records.line()});
    rows.back().cells.resize(cells);
  }
  const bool lies_across =
      rows.size() <= 2 && cells > 3 && (header.empty() || std::ranges::count_if(header, is_value_heading) == 0);
  if (lies_across && !column_given) {
    transpose();
    records.context().note(records.file(), "the series is read along its row");
  }
}

void SeriesTable::transpose() {
  // A lone cell above is a title.
  if (header.size() > 1) rows.insert(rows.begin(), {std::move(header), rows[0].line});
  header.clear();
  std::vector<Record> transposed;
  transposed.reserve(width());
  for (std::size_t k = 0; k < width(); ++k) transposed.push_back({column(k), rows.back().line});
  if (!is_value(transposed[0].cells.back())) {
    header = transposed[0].cells;
    transposed.erase(transposed.begin());
  }
  rows = std::move(transposed);
}

std::size_t value_column(const SeriesTable& table, const std::string& file, const std::string& wanted) {
  const Cells& header = table.header;
  if (!wanted.empty()) {
    for (const bool numbered : {false, true}) {
      for (std::size_t k = 0; k < table.width(); ++k) {
        if (Field{.names = {""}, .chosen = wanted}.match_chosen(table.name(k), numbered ? static_cast<int>(k) + 1 : 0))
          return k;
      }
    }
    refuse_flag("column", file, " has no column ", quote(wanted));
  }
  const auto named = static_cast<std::size_t>(std::ranges::find_if(header, is_value_heading) - header.begin());
  if (std::ranges::count_if(header, is_value_heading) == 1 && named < table.width()) return named;
  for (std::size_t k = table.width() - 1; k > 0; --k) {
    const auto given = std::ranges::find_if(table.rows, [&](const Record& row) { return !is_missing(row.cells[k]); });
    if (!is_time_heading(table.name(k)) && given != table.rows.end() && is_value(given->cells[k])) return k;
  }
  return is_time_heading(table.name(table.width() - 1)) ? 0 : table.width() - 1;
}

// Whole numbers that only rise or only fall are times, as are those that count all rows in any order.
bool counts_rows(const Cells& cells) {
  constexpr double kLargestNumber = 4e18;                 // the difference of two still fits 64 bits
  constexpr std::int64_t kFirstCompactDate = 19'000'000;  // the year 1900, as YYYYMMDD
  std::vector<std::int64_t> numbers;
  for (const std::string& cell : cells) {
    const auto number = to_number<std::int64_t>(cell);
    if (!number || std::abs(static_cast<double>(*number)) > kLargestNumber) return false;
    numbers.push_back(*number);
  }
  const auto [least, most] = std::ranges::minmax(numbers);
  if (least >= kFirstCompactDate) return true;  // compact dates, or seconds since 1970
  if (std::set(numbers.begin(), numbers.end()).size() < numbers.size()) return false;
  return most - least < 2 * std::ssize(numbers) || std::ranges::is_sorted(numbers) ||
         std::ranges::is_sorted(numbers, std::greater<>());
}

std::optional<std::size_t> time_column(const SeriesTable& table, std::size_t values, const Field& field,
                                       const std::string& file) {
  if (field.chosen == "none") return std::nullopt;
  const auto first = [&](const auto& test) -> std::optional<std::size_t> {
    for (std::size_t k = 0; k < table.width(); ++k) {
      if (k != values && test(k)) return k;
    }
    return std::nullopt;
  };
  if (!field.chosen.empty()) {
    const auto chosen =
        first([&](std::size_t k) { return field.match_chosen(table.name(k), static_cast<int>(k) + 1).has_value(); });
    if (!chosen) refuse_flag("columns", file, " has no column ", quote(field.chosen));
    return chosen;
  }
  const Cells& top = table.rows[0].cells;
  if (const auto dated = first([&](std::size_t k) { return is_date(top[k]); })) return dated;
  if (const auto named =
          first([&](std::size_t k) { return is_time_heading(table.name(k)) && TimeParser().parse(top[k]); }))
    return named;
  // Under another heading, rising numbers may as well be a second series.
  const bool open = table.name(0) == "column 1" ||
                    Field{{"x", "n", "index", "period", "year", "week", "day", "hour", "minute"}}.match(table.name(0));
  if (values == 0 || !TimeParser().parse(top[0])) return std::nullopt;
  const bool ends_in_totals = !TimeParser().parse(table.rows.back().cells[0]);
  return ends_in_totals || (open && counts_rows(table.column(0))) ? std::optional<std::size_t>(0) : std::nullopt;
}

// A missing value is NaN.
std::vector<double> values_of(const SeriesTable& table, std::size_t column, const std::string& file,
                              ReadContext& context) {
  NumberStyle style;
  for (const Record& row : table.rows) style.observe(row.cells[column]);
  const auto lacks_value = [&](const Record& row) { return is_missing(row.cells[column]); };
  if (2 * std::ranges::count_if(table.rows, lacks_value) >= std::ssize(table.rows)) {
    const Record& first = *std::ranges::find_if(table.rows, lacks_value);
    refuse_at(file, first.line, "the value ", quote(first.cells[column]), " is missing, as are at least half of all");
  }
  const auto has_unit = [&](const Record& row) { return !split_unit(row.cells[column]).second.empty(); };
  const bool with_units = std::ranges::any_of(table.rows, has_unit);
  std::vector<double> values;
  for (const Record& row : table.rows) {
    const std::string& cell = row.cells[column];
    const auto value = lacks_value(row) ? std::optional<double>(NAN) : style.parse(cell, in_gbps, 1);
    if (!value) refuse_at(file, row.line, "the value ", quote(cell), ' ', style.complaint(cell));
    values.push_back(*value);
  }
  if (!with_units) return values;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!has_unit(table.rows[k]) && values[k] != 0 && !std::isnan(values[k]))
      refuse_at(file, table.rows[k].line, "the value ", quote(table.rows[k].cells[column]),
                " has no unit, unlike others");
  }
  context.note(file, "the values have units, and are read in Gb/s");
  return values;
}

[[noreturn]] void refuse_repeat(const SeriesTable& table, const Record& earlier, const Record& row, std::size_t time,
                                std::size_t values, const std::string& file) {
  std::vector<std::string> apart;
  for (std::size_t k = 0; k < table.width(); ++k) {
    if (k != time && k != values && earlier.cells[k] != row.cells[k]) apart.push_back(quote(table.name(k)));
  }
  refuse_at(file, row.line, "the time ", quote(row.cells[time]), " repeats that of line ", earlier.line,
            apart.empty()
                ? "; keep one row for each time"
                : cat("; the column ", join(apart, " or "), " tells them apart, so keep the rows of one of its values"),
            ", or take the rows as they stand with --columns time=none");
}

// A step without a row is NaN.
std::vector<double> in_order_of_time(const SeriesTable& table, const std::vector<double>& values, std::size_t time,
                                     std::size_t column, const std::string& file, ReadContext& context) {
  Timeline timeline;
  std::vector<std::uint32_t> marks;
  marks.reserve(table.rows.size());
  for (const Record& row : table.rows) marks.push_back(timeline.mark(row.cells[time], file, row.line));
  const Timeline::Steps steps = timeline.settle(file, context);
  std::vector<const Record*> row_of_step(steps.count);
  std::vector<double> series(steps.count, NAN);
  for (std::size_t k = 0; k < marks.size(); ++k) {
    const std::uint32_t step = steps.of_mark[marks[k]];
    if (row_of_step[step] != nullptr) refuse_repeat(table, *row_of_step[step], table.rows[k], time, column, file);
    row_of_step[step] = &table.rows[k];
    series[step] = values[k];
  }
  return series;
}

// Drops the NaNs at both ends, and interpolates the others. At least one value must be given.
void fill_missing(std::vector<double>& series, const std::string& file, ReadContext& context) {
  const auto is_given = [](double value) { return !std::isnan(value); };
  assert(std::ranges::any_of(series, is_given));
  const auto whole_length = std::ssize(series);
  while (!is_given(series.back())) series.pop_back();
  context.count(file, whole_length - std::ssize(series),
                "missing values at the end, left out, so that the series ends before them");
  const auto first = std::ranges::find_if(series, is_given);
  context.count(file, first - series.begin(), "missing values at the start, left out");
  series.erase(series.begin(), first);

  context.count(file, std::ssize(series) - std::ranges::count_if(series, is_given),
                "missing steps, put on the line between their neighbours");
  for (std::size_t before = 0, step = 1; step < series.size(); ++step) {
    if (!is_given(series[step])) continue;
    for (std::size_t k = before + 1; k < step; ++k)
      series[k] =
          std::lerp(series[before], series[step], static_cast<double>(k - before) / static_cast<double>(step - before));
    before = step;
  }
}

}  // namespace

TableSpec series_spec() { return {"series", {time_field().optional(), gbps_field()}}; }

std::vector<double> read_series(Lines lines, ReadContext& context, const std::string& column) {
  const std::string wanted = column.empty() ? context.field("series", gbps_field()).chosen : column;
  Records records(std::move(lines), context);
  const std::string& file = records.file();
  SeriesTable table(records, !wanted.empty());
  const std::size_t chosen = value_column(table, file, wanted);
  const auto time = time_column(table, chosen, context.field("series", time_field()), file);
  // The time of day may have a column of its own.
  const bool with_clock = time && *time + 1 < table.width() && table.rows[0].cells[*time + 1].find(':') < 3 &&
                          is_date(table.rows[0].cells[*time] + ' ' + table.rows[0].cells[*time + 1]);
  if (with_clock) {
    for (Record& row : table.rows) row.cells[*time] += ' ' + std::exchange(row.cells[*time + 1], "");
  }

  std::vector<std::string> others;
  for (std::size_t k = 0; k < table.width(); ++k) {
    if (k != chosen && k != time && !table.rows[0].cells[k].empty() && !is_remark(table.name(k)))
      others.push_back(quote(table.name(k)));
  }
  if (!others.empty() && (wanted.empty() || !time)) {
    constexpr std::size_t kMostNames = 30;
    others.resize(std::min(others.size(), kMostNames));
    context.note(file, "read ", quote(table.name(chosen)), time ? "" : " in the order of the rows", ", and not ",
                 join(others, ", "), "; --column picks another");
  }
  std::vector<double> values = values_of(table, chosen, file, context);
  if (time) {
    values = in_order_of_time(table, values, *time, chosen, file, context);
  } else if (table.width() == 1) {
    // In a single column, an empty cell looks like an empty row.
    const std::int64_t lines_spanned = table.rows.back().line - table.rows[0].line + 1;
    context.count(file, lines_spanned - std::ssize(table.rows),
                  "lines between the values, passed over (NaN marks a missing value)");
  }
  fill_missing(values, file, context);
  return values;
}

}  // namespace eonsim
