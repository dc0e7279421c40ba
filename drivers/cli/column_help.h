#pragma once

#include <string>
#include <vector>

namespace eonsim {

struct ColumnHelp {
  std::string names;  // parted by spaces
  std::string help;
};

// What a command prints or writes.
struct OutputHelp {
  std::string command;
  std::string lead;
  std::vector<ColumnHelp> columns;
};

// Columns that are named after a scenario flag or a run's result are left out, and so are those that end in _ci.
const std::vector<OutputHelp>& output_help();

}  // namespace eonsim
