// Everything that describes the commands is made from their own tables of flags.
#pragma once

#include "cli/command.h"

namespace eonsim {

std::vector<FlagHelp> all_flags(const Command& command);

// As it is typed, such as "--paths COUNT".
std::string flag_usage(const FlagHelp& flag);
std::string help_of(const Command& command);
std::string overview(const std::vector<Command>& commands);
std::string version_text(const std::vector<Command>& commands);
std::string man_page(const std::vector<Command>& commands);
std::string bash_completion(const std::vector<Command>& commands);

}  // namespace eonsim
