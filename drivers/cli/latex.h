// Tables as LaTeX, in which users' text stays text.
#pragma once

#include <string>

#include "cli/table.h"

namespace eonsim {

// It needs no package. The tables that are saved in a folder have this form, which users' documents rely on.
std::string latex_of(const Table& table);
// For a paper. It needs the package booktabs, and has each interval in the cell of its mean.
std::string booktabs_of(const Table& table);
std::string latex_comment(std::string text);

}  // namespace eonsim
