// A row is copied into one buffer and unquoted there, and its cells are views into that buffer.
#include "eonsim/formats/text/records.h"

#include <algorithm>
#include <array>
#include <utility>

#include "eonsim/formats/text/numbers.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/formats/text/units.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr std::size_t kHeadLines = 5100;
constexpr std::size_t kHeadBytes = 4 << 20;
constexpr std::size_t kLongestRecord = 1 << 20;
constexpr std::size_t kLongestOpenQuote = 1 << 16;  // bytes of a row, after which no further line is joined to it

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  return first != std::string_view::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

// Removes the blanks around a cell, and the apostrophe that csv_text() puts before a formula.
std::string_view tidy(std::string_view cell) {
  // Most cells have a plain ASCII letter or digit at both ends.
  if (!cell.empty() && cell.front() > '\'' && cell.front() < '\x7f' && cell.back() > ' ' && cell.back() < '\x7f')
    return cell;
  constexpr std::string_view kHardSpace = "\u00a0";
  cell = trim(cell);
  while (cell.starts_with(kHardSpace)) cell = trim(cell.substr(2));
  while (cell.ends_with(kHardSpace)) cell = trim(cell.substr(0, cell.size() - 2));
  return cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell;
}

// A time of day belongs to the date before it, and a unit to its heading or its number.
bool continues_cell(std::string_view cell, std::string_view word) {
  if ((word == "km" || word.ends_with("/s") || word.ends_with("ps")) && is_number(cell) &&
      (word == "km" || in_gbps(word)))
    return true;
  const std::size_t digits = word.find_first_not_of("0123456789");
  return word.starts_with('(') || word.starts_with('[') || ((digits == 1 || digits == 2) && word[digits] == ':');
}

// A quoted word ends at its closing quote, or at npos without one. NetworkX's {attributes} take the rest of the row.
std::size_t end_of_word(std::string_view rest) {
  if (rest[0] == '"') return rest.find('"', 1);
  if (rest[0] == '{') return rest.size();
  return std::min(rest.find_first_of(" \t"), rest.size());
}

bool split_words(std::string_view rest, std::vector<std::string_view>& cells) {
  for (rest = trim(rest); !rest.empty(); rest = trim(rest)) {
    const bool quoted = rest[0] == '"';
    const std::size_t end = end_of_word(rest);
    if (end == std::string_view::npos) return false;
    if (!cells.empty() && !cells.back().empty() && continues_cell(cells.back(), rest.substr(0, end))) {
      cells.back() = {cells.back().data(), rest.data() + end};
    } else {
      cells.push_back(quoted ? rest.substr(1, end - 1) : rest.substr(0, end));
    }
    rest.remove_prefix(quoted ? end + 1 : end);
  }
  return true;
}

// What a spreadsheet writes for a formula that fails.
bool is_spreadsheet_error(std::string_view cell) {
  constexpr std::array<std::string_view, 7> kErrors = {"#N/A",   "#DIV/0!", "#REF!", "#VALUE!",
                                                       "#NAME?", "#NUM!",   "#NULL!"};
  return std::ranges::count(kErrors, cell) > 0;
}

// A title such as "Lengths in miles" says something that the table is read without.
bool names_a_unit(const std::string& cell) {
  return std::ranges::any_of(split(cell, ' '), [](const std::string& word) {
    return plain_name(word).size() > 2 && (in_km(word) || in_gbps(word) || in_seconds(word));
  });
}

// A title may begin with a bracket too, as "[draft]" or "[2024] Links" does.
bool is_json(std::string_view text) {
  text = trim(text);
  if (text.size() < 2) return false;
  const char next = trim(text.substr(1))[0];
  if (text[0] == '{') return next == '"' || next == '}';
  return text[0] == '[' && (next == '{' || next == '[' || next == '"' || text.ends_with(']'));
}

void check_is_table(const std::string& file, const std::vector<std::string>& head) {
  const std::string text = join(head, "\n");
  const char* advice = "; save its values as CSV, with a heading above each column";
  if (is_json(text)) refuse_at(file, 1, "this is JSON, where a table is needed", advice);
  if (detect_syntax(text) == Syntax::kXml) refuse_at(file, 1, "this is XML, where a table is needed", advice);
}

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = looks_like_formula(text) ? "'" : "";
  if (text.find_first_of(",;|\"\t\r\n") == std::string_view::npos && !text.starts_with('#')) return cell.append(text);
  for (const char c : text) {
    if (c == '"') cell += '"';
    const bool breaks_line = c == '\n' || c == '\r';
    cell += breaks_line ? ' ' : c;
  }
  return '"' + cell + '"';
}

bool split_record(std::string& record, char delimiter, std::vector<std::string_view>& cells) {
  cells.clear();
  if (delimiter == ' ') return split_words(record, cells);
  char* const end = record.data() + record.size();
  for (char* read = record.data();; ++read) {
    while (read < end && *read == ' ') ++read;
    char* const start = read;
    char* write = read;
    if (read < end && *read == '"') {
      ++read;
      while (true) {
        if (read == end) return false;
        if (*read == '"') {
          // A doubled quote stands for one, and a single one closes the cell.
          ++read;
          if (read == end || *read != '"') break;
        }
        *write++ = *read++;
      }
      while (read < end && *read != delimiter) *write++ = *read++;
    } else {
      read = std::find(read, end, delimiter);
      write = read;
    }
    cells.push_back(tidy({start, write}));
    if (read == end) return true;
  }
}

Records::Records(Lines lines, ReadContext& context) : lines_(std::move(lines)), context_(&context) {
  context.note_opening(lines_);
  std::string_view line;
  for (std::size_t bytes = 0; head_.size() < kHeadLines && bytes < kHeadBytes; bytes += line.size()) {
    all_in_head_ = !lines_.next(line);
    if (all_in_head_) break;
    if (line.size() > kLongestRecord)
      refuse_at(file(), lines_.number(), "the row is longer than ", kLongestRecord, " bytes");
    head_.emplace_back(line);
  }
  check_is_table(file(), head_);
}

void Records::rewind(std::int64_t line, char delimiter) {
  fetched_ = line - 1;
  delimiter_ = delimiter;
  names_.clear();
  if (std::ranges::none_of(head_, [](const std::string& text) { return text.starts_with('#'); })) return;
  for (const std::string& text : head_) {
    record_ = text;
    if (!split_record(record_, delimiter, cells_) || cells_.empty()) continue;
    names_.insert(cells_.begin() + (text.starts_with('#') ? 1 : 0), cells_.end());
  }
}

std::vector<Record> Records::sample(std::int64_t line, char delimiter) {
  rewind(line, delimiter);
  std::vector<Record> rows;
  while (read()) rows.push_back({{cells_.begin(), cells_.end()}, line_});
  return rows;
}

void Records::start(std::int64_t line, char delimiter, std::size_t width, std::int64_t top) {
  std::vector<std::string> above;
  for (const Record& row : sample(1, delimiter)) {
    if (row.line >= top) break;
    if (std::ranges::any_of(row.cells, is_number) || std::ranges::any_of(row.cells, names_a_unit))
      above.push_back(std::to_string(row.line));
  }
  if (!above.empty()) {
    context_->note(
        file(),
        above.size() > 1 ? cat("lines ", above[0], " to ", above.back(), " are") : cat("line ", above[0], " is"),
        " taken for a title, and not used");
  }
  rewind(line, delimiter);
  width_ = width;
  started_ = true;
}

bool Records::fetch(std::string_view& line) {
  if (fetched_ < std::ssize(head_)) {
    line = head_[fetched_];
  } else if (!started_ || !lines_.next(line)) {
    return false;
  }
  ++fetched_;
  return true;
}

// A name may begin with # too. It does if it stands in another column somewhere, or if the row looks like the
// others and is not one of them with a # put in front.
bool Records::is_comment(std::string_view line) {
  record_ = line;
  if (!split_record(record_, delimiter_, cells_)) return true;
  if (line[0] == '%') return line.starts_with("% ") || line.starts_with("%%");
  if (is_spreadsheet_error(cells_[0])) return false;
  if (cells_[0].size() > 1 && cells_.size() > 1 && names_.contains(cells_[0])) return false;
  const bool like_row = cells_.size() > 1 && std::ranges::any_of(cells_, is_number);
  if (like_row && cells_[0].size() > 1 && line[1] != ' ' && !names_.contains(cells_[0].substr(1))) return false;
  const bool as_wide = cells_.size() == width_ || (cells_[0] == "#" && cells_.size() == width_ + 1);
  if (started_ && as_wide && (like_row || width_ == 2 || is_number(trim(line.substr(1))))) ++commented_rows_;
  return true;
}

bool Records::read() {
  for (std::string_view line; fetch(line);) {
    line_ = fetched_;
    if (line.empty() || ((line[0] == '#' || line[0] == '%') && is_comment(line))) continue;
    record_ = line;
    // A quoted cell may go on over several lines. Splitting changes the record, so their text is kept apart.
    std::string whole;
    while (!split_record(record_, delimiter_, cells_)) {
      if (whole.empty()) whole = line;
      if (whole.size() > kLongestOpenQuote || !fetch(line)) {
        if (!started_) return false;
        refuse_at(file(), line_, "a quote is never closed");
      }
      whole.append(" ").append(line);
      record_ = whole;
    }
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    if (!cells_.empty()) return true;
  }
  return false;
}

bool Records::next() {
  if (!read()) {
    context_->count(file(), std::exchange(commented_rows_, 0), "rows that begin with #, taken for comments");
    return false;
  }
  if (cells_.size() > width_) {
    refuse_at(file(), line_, "the row has ", cells_.size(), " values and the table ", width_, " columns; the last is ",
              quote(cells_.back()), ". A decimal comma between commas needs quotes");
  }
  return true;
}

}  // namespace eonsim
