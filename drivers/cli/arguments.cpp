#include "cli/arguments.h"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <cstring>
#include <map>

#include "cli/console.h"
#include "cli/help.h"
#include "eonsim/formats/text/lines.h"

namespace eonsim {
namespace {

bool takes(const Command& command, const std::string& name) {
  return name != "config" && std::ranges::count(all_flags(command), name, &FlagHelp::name) > 0;
}

std::string without_comment(const std::string& line) {
  char open = 0;
  for (std::size_t k = 0; k < line.size(); ++k) {
    if (open == 0 && line[k] == '#') return line.substr(0, k);
    if (line[k] == open) {
      open = 0;
    } else if (open == 0 && (line[k] == '"' || line[k] == '\'')) {
      open = line[k];
    }
  }
  return line;
}

// CLI11 is given one entry at a time, because it reports no lines and passes over what it cannot read.
// A [command] table applies to that command alone. A flag that only other commands take is passed over.
void read_config(const std::vector<Command>& commands, Arguments& arguments) {
  const std::string path = arguments.text("config");
  const std::vector<std::string> lines = split(read_text(path), '\n');
  const auto given = arguments.flags;
  std::string table;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const auto number = static_cast<std::int64_t>(k) + 1;
    std::string entry(trim(without_comment(lines[k])));
    if (entry.empty()) continue;
    if (entry.starts_with('[') && entry.ends_with(']')) {
      table = trim(entry.substr(1, entry.size() - 2));
      if (std::ranges::count(commands, table, &Command::name) == 0)
        refuse_at(path, number, quote(table), " is no command");
      continue;
    }
    const std::string value(trim(entry.substr(std::min(entry.find('='), entry.size() - 1) + 1)));
    if (value.empty()) refuse_at(path, number, quote(entry), " is not of the form name = value");
    while (value.starts_with('[') && !entry.ends_with(']')) {
      if (++k == lines.size()) refuse_at(path, number, "the list is never closed");
      entry += trim(without_comment(lines[k]));
    }
    std::istringstream stream(entry);
    CLI::ConfigItem item = CLI::ConfigTOML().from_config(stream).at(0);
    std::erase(item.inputs, "");
    std::ranges::replace(item.name, '_', '-');
    if (std::ranges::none_of(commands, [&](const Command& command) { return takes(command, item.name); })) {
      refuse_at(path, number, quote(entry), " sets no known flag");
    }
    if (item.inputs.empty()) refuse_at(path, number, quote(entry), " gives no value");
    if (given.contains(item.name) || (!table.empty() && table != arguments.command->name)) continue;
    if (!takes(*arguments.command, item.name)) continue;
    arguments.flags[item.name] = join(item.inputs, ",");
    arguments.origins[item.name] = cat(path, ':', number);
  }
}

std::string shell_word(std::string_view word) {
  const auto plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || std::strchr("-_./,:=+", c) != nullptr;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

// Returns whether the help was asked for.
bool parse_flags(Arguments& arguments, std::vector<std::string> words) {
  CLI::App app;
  app.allow_windows_style_options(false);
  for (const FlagHelp& flag : all_flags(*arguments.command)) {
    const auto keep = [&arguments, name = flag.name](const std::string& text) {
      if (text.empty() || text.starts_with("--")) refuse("--", name, ": it needs a value");
      arguments.flags[name] = text;
    };
    if (is_operand(flag)) {
      app.add_option(flag.name, arguments.operands)->required();
    } else if (flag.kind == Kind::kSwitch) {
      app.add_flag_function("--" + flag.name, [keep](std::int64_t on) { keep(on > 0 ? "true" : "false"); });
    } else {
      app.add_option_function<std::string>("--" + flag.name, keep)->take_last();
    }
  }
  try {
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    return true;
  } catch (const CLI::ParseError& error) {
    refuse(error.what(), "; see 'eonsim ", arguments.command->name, " --help'");
  }
  return false;
}

}  // namespace

std::string Arguments::origin_of(std::string_view message) const {
  for (const auto& [name, origin] : origins) {
    if (message.starts_with("--" + name + ":")) return " (set at " + origin + ")";
  }
  return "";
}

std::optional<Arguments> parse_arguments(const std::vector<Command>& commands, int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.empty()) refuse("a command is needed\n\n", overview(commands));
  const std::map<std::string, std::string (*)(const std::vector<Command>&)> pages = {
      {"--help", overview},        {"-h", overview},    {"help", overview},
      {"--version", version_text}, {"--man", man_page}, {"--completion", bash_completion}};
  if (pages.contains(words[0])) {
    print(pages.at(words[0])(commands));
    return std::nullopt;
  }
  const auto command = std::ranges::find(commands, words[0], &Command::name);
  if (command == commands.end()) refuse(quote(words[0]), " is no command; see 'eonsim --help'");

  Arguments arguments;
  arguments.command = &*command;
  if (parse_flags(arguments, {words.begin() + 1, words.end()})) {
    print(help_of(*command));
    return std::nullopt;
  }
  if (arguments.has("config")) read_config(commands, arguments);
  arguments.command_line = "eonsim";
  for (const std::string& word : words) arguments.command_line += ' ' + shell_word(word);
  return arguments;
}

}  // namespace eonsim
