// The manual's page on which features combine. It is made from the tables that the program itself goes by.
#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace eonsim {

std::string combinations_page(const std::vector<Command>& commands);

}  // namespace eonsim
