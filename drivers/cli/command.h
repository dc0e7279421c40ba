#pragma once

#include <map>
#include <string>
#include <vector>

#include "eonsim/settings/setting.h"

namespace eonsim {

class Session;

struct Command {
  std::string name;
  std::string summary;
  std::string example;          // what follows "eonsim"
  std::vector<FlagHelp> flags;  // its own; the first may be an operand, with a name in capitals
  std::vector<FlagHelp> settings;
  void (*run)(Session&);
  bool prints_csv = false;  // by default, in place of a table for people
};

// The flags that every command takes.
std::vector<FlagHelp> common_flags(const Command& command);

// The scenario flags of these stages. `defaults` replaces what the help says of theirs.
std::vector<FlagHelp> scenario_flags(const std::map<std::string, std::string>& defaults = {},
                                     Stage last = Stage::kRelocation);

FlagHelp replications_flag(int fallback = 5);
FlagHelp out_flag();
FlagHelp shard_flag();
FlagHelp baseline_flag();
FlagHelp spectrum_plot_flag();
FlagHelp dry_run_flag();

inline bool is_operand(const FlagHelp& flag) { return flag.name[0] >= 'A' && flag.name[0] <= 'Z'; }

}  // namespace eonsim
