// Tables as LaTeX, in which users' text stays text.
#pragma once

#include <string>

#include "cli/table.h"

namespace eonsim {

// It needs no package. The tables that are saved in a folder have this form, which users' documents rely on.
std::string latex_of(const Table& table);

}  // namespace eonsim
