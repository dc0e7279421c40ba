// What the columns of each command's output mean, for the manual's reference.
#pragma once

#include <string>
#include <vector>

namespace eonsim {

struct ColumnHelp {
  std::string names;  // separated by spaces
  std::string help;
};

// What a command prints or writes.
struct OutputHelp {
  std::string command;
  std::string lead;  // the sentence before the table of columns
  std::vector<ColumnHelp> columns;
};

// Columns that are named after a scenario flag or a run's result are left out, and so are those that end in _ci.
const std::vector<OutputHelp>& output_help();

}  // namespace eonsim
