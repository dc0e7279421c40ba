#include "eonsim/formats/text/csv.h"

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr int kTitleLines = 100;
constexpr std::size_t kSampledRows = 5000;
constexpr std::size_t kLongestRecord = 1 << 16;

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  return first != std::string_view::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

std::string_view tidy(std::string_view cell) {
  if (!cell.empty() && cell.front() > '\'' && cell.front() < '\x7f' && cell.back() > ' ' && cell.back() < '\x7f')
    return cell;
  constexpr std::string_view kHardSpace = "\u00a0";
  for (cell = trim(cell); cell.starts_with(kHardSpace);) cell = trim(cell.substr(2));
  while (cell.ends_with(kHardSpace)) cell = trim(cell.substr(0, cell.size() - 2));
  return cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell;
}

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = looks_like_formula(text) ? "'" : "";
  if (text.find_first_of(",;|\"\t\r\n") == std::string_view::npos && !text.starts_with('#')) return cell.append(text);
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);  // a row is one line
  return '"' + cell + '"';
}

bool split_record(std::string& record, char delimiter, std::vector<std::string_view>& cells) {
  cells.clear();
  char* const end = record.data() + record.size();
  for (char* read = record.data();; ++read) {
    while (read < end && *read == ' ') ++read;
    char* const start = read;
    char* write = read;
    if (read < end && *read == '"') {
      for (++read;; *write++ = *read++) {
        if (read == end) return false;
        if (*read == '"' && (++read == end || *read != '"')) break;
      }
    }
    while (read < end && *read != delimiter) *write++ = *read++;
    cells.push_back(tidy({start, write}));
    if (read == end) return true;
  }
}

CsvReader::CsvReader(Lines lines, std::vector<Field> fields) : lines_(std::move(lines)), fields_(std::move(fields)) {
  std::int64_t first_line = 0;
  for (std::string_view line; width_ == 0 && lines_.number() < kTitleLines && lines_.next(line);) {
    if (first_line == 0 && !trim(line).empty()) first_line = lines_.number();
    for (const char delimiter : {',', ';', '\t', '|'}) {
      if (line.size() <= kLongestRecord && try_header(line, delimiter)) break;
    }
  }
  if (width_ == 0) {
    std::vector<std::string> names;
    for (const Field& field : fields_) {
      if (field.required) names.emplace_back(field.names[0]);
    }
    refuse_at(file(), std::max<std::int64_t>(first_line, 1),
              first_line == 0 ? "the file is empty; it needs a" : "found no", " header line with the columns ",
              join(names, ", "), " (in a known unit, if they have one)");
  }

  std::deque<Pending> sample;
  while (sample.size() < kSampledRows && read_record()) {
    std::vector<std::string> quoted(cells_.size());
    std::ranges::transform(cells_, quoted.begin(), csv_text);
    sample.push_back({join(quoted, {&delimiter_, 1}), line_});
    for (int field = 0; field < std::ssize(fields_); ++field) {
      if (fields_[field].numeric) style_.observe(cell(field));
    }
  }
  sampled_ = std::move(sample);
}

bool CsvReader::try_header(std::string_view line, char delimiter) {
  record_ = line;
  if (!split_record(record_, delimiter, cells_)) return false;
  columns_.assign(fields_.size(), {});
  std::string doubt;
  for (std::size_t field = 0; field < fields_.size(); ++field) {
    Column& column = columns_[field];
    column.heading = fields_[field].names[0];
    for (int position = 0; position < std::ssize(cells_); ++position) {
      const auto scale = fields_[field].match(cells_[position]);
      if (!scale) continue;
      if (column.position >= 0) {
        doubt = cat("the columns ", quote(cells_[column.position]), " and ", quote(cells_[position]),
                    " could both be '", fields_[field].names[0], "'; rename one");
      }
      column = {position, *scale, std::string(cells_[position])};
    }
    if (column.position >= 0) continue;
    const auto near =
        std::ranges::find_if(cells_, [&](std::string_view cell) { return fields_[field].nearly_matches(cell); });
    if (near == cells_.end() && fields_[field].required) return false;
    if (near != cells_.end()) doubt = cat("the column ", quote(*near), " has an unknown unit");
  }
  if (cells_.size() < 2) return false;
  if (!doubt.empty()) refuse_at(file(), lines_.number(), doubt);
  delimiter_ = delimiter;
  for (width_ = cells_.size(); cells_[width_ - 1].empty();) --width_;
  return true;
}

bool CsvReader::read_record() {
  for (std::string_view line; lines_.next(line);) {
    line_ = lines_.number();
    if (line.starts_with("# ")) continue;
    if (line.size() > kLongestRecord) refuse_at(file(), line_, "the row is longer than ", kLongestRecord, " bytes");
    record_ = line;
    for (std::string whole; !split_record(record_, delimiter_, cells_); record_ = whole) {
      if (whole.empty()) whole = line;
      if (whole.size() > kLongestRecord || !lines_.next(line)) refuse_at(file(), line_, "a quote is never closed");
      whole.append(" ").append(line);
    }
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    if (cells_.size() > width_) {
      refuse_at(file(), line_, "the row has ", cells_.size(), " values and the header ", width_, "; the last is ",
                quote(cells_.back()), ". A decimal comma between commas needs quotes");
    }
    if (!cells_.empty()) return true;
  }
  return false;
}

bool CsvReader::next() {
  if (sampled_.empty()) return read_record();
  record_ = std::move(sampled_.front().record);
  line_ = sampled_.front().line;
  sampled_.pop_front();
  return split_record(record_, delimiter_, cells_);
}

void CsvReader::refuse_value(int field, std::string_view complaint) const {
  refuse_at(file(), line_, columns_[field].heading, ' ', quote(cell(field)), ' ', complaint);
}

std::string_view CsvReader::text(int field) const {
  if (!has(field)) refuse_at(file(), line_, "the row has no value for ", quote(columns_[field].heading));
  return cell(field);
}

double CsvReader::number(int field) const {
  const auto value = style_.parse(text(field));
  if (!value) refuse_value(field, style_.complaint(cell(field)));
  return *value * columns_[field].scale;
}

double CsvReader::number(int field, double least, double most) const {
  const double value = number(field);
  if (value < least || value > most) refuse_value(field, cat("is not from ", least, " to ", most));
  return value;
}

}  // namespace eonsim
