// Prints a command's rows to standard output, as a table for people, as CSV, as JSON or as LaTeX.
#pragma once

#include <cstdint>
#include <map>

#include "cli/table.h"

namespace eonsim {

enum class Format : std::uint8_t { kTable, kCsv, kJson, kLatex };

inline bool is_for_people(Format format) { return format == Format::kTable || format == Format::kLatex; }

// What surrounds a command's rows: people get the title, and JSON records the rest.
struct Preamble {
  Format format;
  std::string command;
  std::map<std::string, std::string> settings;
  std::string title = {};
  std::string table_for_csv = {};  // CSV holds one table: the further one of this name, or without a name the rows
};

// Prints rows as they come, so that millions of them take no memory. Nothing is printed before the first.
class Printer {
 public:
  Printer(Preamble preamble, Table table) : preamble_(std::move(preamble)), held_(std::move(table)) {}

  void add(Cells row);
  // A table for people shows the notes, and LaTeX has them as comments. Under CSV, all further tables but its own go to
  // standard error.
  void finish(const std::vector<std::string>& notes = {}, const std::vector<Table>& further = {});

 private:
  void flush();
  void print_latex(const std::vector<std::string>& notes, const std::vector<Table>& further) const;

  Preamble preamble_;
  Table held_;  // the headings, and the rows that are not printed yet
  bool started_ = false;
  std::vector<std::size_t> widths_;
};

}  // namespace eonsim
