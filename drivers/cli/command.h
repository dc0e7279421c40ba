// A command is a record: its help, its flags, the function that runs it, and the few ways in which it differs from the
// others. The parser, the help and the manual's reference are all made from these records.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "eonsim/settings/setting.h"

namespace eonsim {

class Session;

// A flag that belongs to a command, and not to the scenario.
struct CommandFlag : FlagHelp {
  // What JSON records if the flag is not given; empty for null. The help's `default_text` is only for people.
  std::string default_value;
  // The command passed over this flag in release 1.1, so the top of a config file still sets it only for others.
  bool needs_own_table = false;
};

// For a flag whose help gives the default as a value, such as "10".
CommandFlag with_default_value(const FlagHelp& flag);
// For a flag that is unset by default, or whose help only describes the default, as in "the run's end".
CommandFlag without_default_value(const FlagHelp& flag);

// For a flag that other commands had before this one.
CommandFlag needing_own_table(CommandFlag flag);

struct Command {
  std::string name;
  std::string summary;
  std::string example;                  // what follows "eonsim"
  std::vector<CommandFlag> flags = {};  // the first may be an operand
  std::vector<FlagHelp> settings = {};  // the scenario flags that it takes
  void (*run)(Session&) = nullptr;
  // Whether its default format is CSV, in place of a table for people.
  bool prints_csv = false;
  // Whether it may run for so long that it reports progress even if standard error is no terminal.
  bool logs_progress = false;
  // Whether it runs allocators and policies of its own choice, whose flags then count as used.
  bool chooses_algorithms = false;

  std::vector<FlagHelp> help_of_flags() const { return {flags.begin(), flags.end()}; }
};

// The number of runs of each setting, unless a command or the user says otherwise.
inline constexpr int kUsualReplications = 5;

// The flags that every command takes.
std::vector<FlagHelp> common_flags(const Command& command);

// The scenario flags of all stages up to `last`. `defaults` replaces what the help says of their defaults.
std::vector<FlagHelp> scenario_flags(const std::map<std::string, std::string>& defaults = {},
                                     Stage last = Stage::kRelocation);

CommandFlag replications_flag(int fallback = kUsualReplications);
CommandFlag out_flag();
CommandFlag reuse_flag();
CommandFlag shard_flag();
CommandFlag baseline_flag();
CommandFlag spectrum_plot_flag();
CommandFlag dry_run_flag();
CommandFlag profile_flag();

// An operand is given without a flag. Its name is in capitals, such as FILE.
inline bool is_operand(const FlagHelp& flag) { return flag.name[0] >= 'A' && flag.name[0] <= 'Z'; }

}  // namespace eonsim
