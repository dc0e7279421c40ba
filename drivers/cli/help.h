// The help, the man page and the shell's completion. All are made from the commands' tables of flags, so they cannot
// disagree with the parser.
#pragma once

#include "cli/command.h"

namespace eonsim {

// The command's own flags, its scenario flags and the common ones.
std::vector<FlagHelp> all_flags(const Command& command);

// As it is typed, such as "--paths COUNT".
std::string flag_usage(const FlagHelp& flag);
std::string help_of(const Command& command);
std::string overview(const std::vector<Command>& commands);
std::string version_text(const std::vector<Command>& commands);
std::string man_page(const std::vector<Command>& commands);
std::string bash_completion(const std::vector<Command>& commands);

}  // namespace eonsim
