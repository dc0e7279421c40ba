// CLI11 splits the command line, with options that are made from the chosen command's tables. The config file then
// fills in the flags that the command line left out.
#include "cli/arguments.h"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <map>

#include "cli/combinations.h"
#include "cli/console.h"
#include "cli/help.h"
#include "cli/reference.h"
#include "eonsim/formats/text/config.h"
#include "eonsim/formats/text/lines.h"

namespace eonsim {
namespace {

// Leaves out --config, which a config file cannot set.
std::optional<FlagHelp> flag_of(const Command& command, const std::string& name) {
  for (const FlagHelp& flag : all_flags(command)) {
    if (flag.name == name && name != "config") return flag;
  }
  return std::nullopt;
}

bool needs_own_table(const Command& command, const std::string& name) {
  const auto flag = std::ranges::find(command.flags, name, &CommandFlag::name);
  return flag != command.flags.end() && flag->needs_own_table;
}

// A [command] table applies to that command alone, and wins. A flag that only other commands take is passed over.
void apply_config(const std::vector<Command>& commands, Arguments& arguments) {
  const std::string path = arguments.text("config");
  const auto given = arguments.flags;
  std::vector<ConfigEntry> entries = read_config(path, read_text(path));
  std::ranges::stable_partition(entries, [](const ConfigEntry& entry) { return entry.table.empty(); });
  for (const ConfigEntry& entry : entries) {
    if (!entry.table.empty() && std::ranges::count(commands, entry.table, &Command::name) == 0)
      refuse_at(path, entry.line, quote(entry.table), " is no command");
    if (entry.name.empty()) continue;
    if (std::ranges::none_of(commands,
                             [&](const Command& command) { return flag_of(command, entry.name).has_value(); }))
      refuse_at(path, entry.line, quote(entry.name), " is no known flag");
    const auto flag = flag_of(*arguments.command, entry.name);
    const bool is_for_this_command = entry.table.empty() || entry.table == arguments.command->name;
    if (!flag || given.contains(entry.name) || !is_for_this_command) continue;
    if (entry.table.empty() && needs_own_table(*arguments.command, entry.name)) {
      tell(cat(path, ':', entry.line, ": '", arguments.command->name, "' takes ", entry.name,
               " only from its own table, [", arguments.command->name, ']'));
      continue;
    }
    arguments.flags[entry.name] = entry.text(flag->kind == FlagKind::kList);
    arguments.origins[entry.name] = cat(path, ':', entry.line);
  }
}

// Quotes a word for a shell, if it needs that.
std::string shell_word(std::string_view word) {
  const auto plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || std::strchr("-_./,:=+", c) != nullptr;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

// Turns the usual words for on and off into "true" and "false". Other text stays, as it may be a list of both.
std::string as_truth(const std::string& text) {
  const auto is_in = [&](std::string_view words) {
    return words.find(' ' + lower(text) + ' ') != std::string_view::npos;
  };
  if (is_in(" 1 t y + on yes enable ")) return "true";
  if (is_in(" 0 f n - off no disable ")) return "false";
  return text;
}

// If a flag belongs to other commands, the message names them.
void refuse_foreign_flags(const std::vector<Command>& commands, const Command& own,
                          const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    const std::string name = word.starts_with("--") ? word.substr(2, word.find('=') - 2) : "";
    std::vector<std::string> takers;
    for (const Command& command : commands) {
      if (flag_of(command, name)) takers.push_back(cat("'eonsim ", command.name, "'"));
    }
    if (!takers.empty() && !flag_of(own, name))
      refuse_flag(name, "'", own.name, "' does not take it; it is a flag of ", join(takers, ", "));
  }
}

// Returns whether the help was asked for.
bool parse_flags(const std::vector<Command>& commands, Arguments& arguments, const std::vector<std::string>& words) {
  CLI::App app;
  app.allow_windows_style_options(false);
  for (const FlagHelp& flag : all_flags(*arguments.command)) {
    const auto keep = [&arguments, name = flag.name](const std::string& text) {
      if (text.empty() || text.starts_with("--")) refuse_flag(name, "it needs a value");
      arguments.flags[name] = text;
    };
    if (is_operand(flag)) {
      app.add_option(flag.name, arguments.operands)->required();
    } else if (flag.kind == FlagKind::kSwitch) {
      app.add_flag("--" + flag.name)->each([keep](const std::string& text) { keep(as_truth(text)); });
    } else {
      app.add_option_function<std::string>("--" + flag.name, keep)->take_last();
    }
  }
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));  // CLI11 takes the words last to first
  } catch (const CLI::CallForHelp&) {
    return true;
  } catch (const CLI::ParseError& error) {
    refuse_foreign_flags(commands, *arguments.command, words);
    refuse(error.what(), "; see 'eonsim ", arguments.command->name, " --help'");
  }
  return false;
}

}  // namespace

std::optional<Arguments> parse_arguments(const std::vector<Command>& commands, int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.empty()) refuse("a command is needed\n\n", overview(commands));
  const std::map<std::string, std::string (*)(const std::vector<Command>&)> pages = {
      {"--help", overview},
      {"-h", overview},
      {"help", overview},
      {"--version", version_text},
      {"--man", man_page},
      {"--completion", bash_completion},
      {"--reference", reference_page},
      {"--combinations", combinations_page}};
  if (pages.contains(words[0])) {
    print(pages.at(words[0])(commands));
    return std::nullopt;
  }
  const auto command = std::ranges::find(commands, words[0], &Command::name);
  if (command == commands.end()) refuse(quote(words[0]), " is no command; see 'eonsim --help'");

  Arguments arguments;
  arguments.command = &*command;
  if (parse_flags(commands, arguments, {words.begin() + 1, words.end()})) {
    print(help_of(*command));
    return std::nullopt;
  }
  if (arguments.has("config")) apply_config(commands, arguments);
  const std::string program = std::filesystem::path(argv[0]).filename();
  arguments.command_line = program == "eonsim" ? program : shell_word(argv[0]);
  for (const std::string& word : words) arguments.command_line += ' ' + shell_word(word);
  return arguments;
}

}  // namespace eonsim
