#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace eonsim {

// Every command, flag and column, in Markdown: docs/reference/commands.md.
std::string reference_page(const std::vector<Command>& commands);

}  // namespace eonsim
