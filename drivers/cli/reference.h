// The manual's reference of commands, flags and columns, docs/reference/commands.md.
#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace eonsim {

std::string reference_page(const std::vector<Command>& commands);

}  // namespace eonsim
