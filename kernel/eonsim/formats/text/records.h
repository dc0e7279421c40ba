// Splits a text table into rows and cells, before anything is known of their meaning.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/read_context.h"

namespace eonsim {

// A text cell as we write it: quoted where needed, and with an apostrophe before what a spreadsheet would run.
std::string csv_text(std::string_view text);

// Splits a record in place, undoing csv_text(). False if a quote is still open at its end.
// With a space for the delimiter, any run of blanks is one.
bool split_record(std::string& record, char delimiter, std::vector<std::string_view>& cells);

struct Record {
  std::vector<std::string> cells;  // without empty ones at the end
  std::int64_t line;
};

// Streams a table. Its first lines are held, so that a reader can look at them in several ways before it starts.
class Records {
 public:
  Records(Lines lines, ReadContext& context);

  std::span<const std::string> head() const { return head_; }
  bool is_all_in_head() const { return all_in_head_; }
  // The rows of the head from this line on.
  std::vector<Record> sample(std::int64_t line, char delimiter);

  // next() then gives the rows from this line on, and refuses any with more than `width` cells.
  // Rows above `top`, the line of the table's header or first row, get a notice if they hold numbers.
  void start(std::int64_t line, char delimiter, std::size_t width, std::int64_t top);
  // Moves to the next row that is neither empty nor a comment.
  bool next();
  std::span<const std::string_view> cells() const { return cells_; }
  std::string_view cell(std::size_t position) const {
    return position < cells_.size() ? cells_[position] : std::string_view();
  }

  const std::string& file() const { return lines_.name(); }
  std::int64_t line() const { return line_; }
  ReadContext& context() const { return *context_; }

 private:
  void rewind(std::int64_t line, char delimiter);
  bool fetch(std::string_view& line);
  bool read();
  bool is_comment(std::string_view line);

  Lines lines_;
  ReadContext* context_;
  std::vector<std::string> head_;
  bool all_in_head_ = false;
  bool started_ = false;
  std::int64_t fetched_ = 0;
  char delimiter_ = ',';
  std::size_t width_ = 0;
  std::set<std::string, std::less<>> names_;  // the cells of the head that do not begin a line
  std::int64_t commented_rows_ = 0;
  std::string record_;
  std::int64_t line_ = 0;
  std::vector<std::string_view> cells_;
};

}  // namespace eonsim
