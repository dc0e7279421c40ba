#pragma once

#include <cstdint>
#include <map>

#include "cli/table.h"

namespace eonsim {

enum class Format : std::uint8_t { kTable, kCsv, kJson };

// What surrounds a command's rows: people get the title, and JSON records the rest.
struct Preamble {
  Format format;
  std::string command;
  std::map<std::string, std::string> settings;
  std::string title = {};
};

// Prints rows as they come, so that millions of them take no memory. Nothing is printed before the first.
class Printer {
 public:
  Printer(Preamble preamble, Table table) : preamble_(std::move(preamble)), held_(std::move(table)) {}

  void add(Cells row);
  // People also get the notes; CSV leaves the further tables to standard error.
  void finish(const std::vector<std::string>& notes = {}, const std::vector<Table>& further = {});

 private:
  void flush();

  Preamble preamble_;
  Table held_;
  bool started_ = false;
  std::vector<std::size_t> widths_;
};

}  // namespace eonsim
