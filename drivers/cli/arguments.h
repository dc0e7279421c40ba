// A command and the text of its flags, from the command line and the config file. Values stay text here, and are
// checked where they are used.
#pragma once

#include <map>
#include <optional>

#include "cli/command.h"

namespace eonsim {

struct Arguments {
  const Command* command = nullptr;
  std::map<std::string, std::string> flags;
  std::vector<std::string> operands;
  std::map<std::string, std::string> origins;  // "file:line" of the flags from the config file
  std::string command_line;                    // quoted for a shell

  bool has(const std::string& name) const { return flags.contains(name); }
  std::string text(const std::string& name, const std::string& fallback = "") const {
    return has(name) ? flags.at(name) : fallback;
  }
  bool is_on(const std::string& name) const {
    return word_flag(name, text(name, "false"), {"true", "false"}) == "true";
  }
  template <class Number>
  Number number(const std::string& name, Number fallback, Number least, Number most) const {
    return has(name) ? number_flag(name, text(name), least, most) : fallback;
  }
};

// Returns nothing if only a page was asked for, such as the help, which it then prints.
std::optional<Arguments> parse_arguments(const std::vector<Command>& commands, int argc, char** argv);

}  // namespace eonsim
