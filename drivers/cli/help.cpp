// Lays out the same flags as plain text, as roff for man, and as a bash function.
#include "cli/help.h"

#include <absl/strings/str_replace.h>

#include <algorithm>
#include <iomanip>
#include <map>
#include <string>
#include <vector>

#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/formats/networks/networks.h"

namespace eonsim {
namespace {

constexpr const char* kAbout = "fast simulator of elastic optical networks with service relocation";

std::string meaning(const FlagHelp& flag) {
  return flag.help + (flag.default_text.empty() ? "" : " (default: " + flag.default_text + ")");
}

std::string synopsis(const Command& command) {
  const bool operand = !command.flags.empty() && is_operand(command.flags[0]);
  return "eonsim " + command.name + (operand ? " " + command.flags[0].name : "") + " [flags]";
}

std::string listing(const char* title, const std::vector<FlagHelp>& flags) {
  constexpr std::size_t kMeaningColumn = 30;
  constexpr std::size_t kLeastGap = 2;
  if (flags.empty()) return "";
  std::string text = cat('\n', title, ":\n");
  for (const FlagHelp& flag : flags) {
    const std::string usage = "  " + flag_usage(flag);
    text += usage;
    if (usage.size() + kLeastGap > kMeaningColumn) {
      text += '\n' + std::string(kMeaningColumn, ' ');
    } else {
      text += std::string(kMeaningColumn - usage.size(), ' ');
    }
    text += meaning(flag) + '\n';
  }
  return text;
}

// Escapes text for roff. The empty character in front keeps a leading dot from being read as a request.
std::string roff(const std::string& text) {
  return "\\&" + absl::StrReplaceAll(text, {{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}});
}

std::string roff_flags(const std::vector<FlagHelp>& flags) {
  std::string text;
  for (const FlagHelp& flag : flags) text += cat(".TP\n.B ", roff(flag_usage(flag)), '\n', roff(meaning(flag)), '\n');
  return text;
}

}  // namespace

std::string flag_usage(const FlagHelp& flag) {
  if (is_operand(flag)) return flag.name;
  return "--" + flag.name + (flag.unit.empty() ? "" : " " + flag.unit);
}

std::vector<FlagHelp> all_flags(const Command& command) {
  std::vector<FlagHelp> flags = command.help_of_flags();
  flags.insert(flags.end(), command.settings.begin(), command.settings.end());
  for (const FlagHelp& flag : common_flags(command)) flags.push_back(flag);
  return flags;
}

std::string help_of(const Command& command) {
  return cat("Usage: ", synopsis(command), "\n\n", command.summary, ".\n\nExample:\n  eonsim ", command.example, '\n',
             listing("Flags", command.help_of_flags()), listing("Scenario", command.settings),
             listing("Common flags", common_flags(command)));
}

std::string overview(const std::vector<Command>& commands) {
  constexpr int kNameWidth = 13;
  std::string text = cat("eonsim: a ", kAbout, "\n\nUsage: eonsim COMMAND [flags]\n\n");
  for (const Command& command : commands)
    text += cat("  ", std::left, std::setw(kNameWidth), command.name, command.summary, '\n');
  return text +
         "\nExample:\n  eonsim compare --paths 5\n\n'eonsim COMMAND --help' lists a command's flags; --version prints "
         "the version.\n";
}

std::string version_text(const std::vector<Command>& /*commands*/) { return "eonsim " EONSIM_VERSION "\n"; }

std::string man_page(const std::vector<Command>& commands) {
  std::string text =
      cat(".TH EONSIM 1 \"\" \"eonsim " EONSIM_VERSION "\"\n.SH NAME\neonsim \\- ", kAbout,
          "\n.SH SYNOPSIS\n.B eonsim\n.I command\n[flags]\n.SH DESCRIPTION\n"
          "Results go to standard output, and progress and notices to standard error.\n"
          "Bad usage or input exits with 2, an interruption with 130, and other failures with 1.\n.SH COMMANDS\n");
  for (const Command& command : commands) {
    text += cat(".SS ", roff(synopsis(command)), '\n', roff(command.summary), ".\nExample:\n.B ",
                roff("eonsim " + command.example), '\n', roff_flags(command.help_of_flags()));
    // A scenario flag is repeated under a command only if it reads differently there.
    std::vector<FlagHelp> own = command.settings;
    std::erase_if(
        own, [](const FlagHelp& flag) { return std::ranges::count(scenario_flags(), meaning(flag), meaning) > 0; });
    text += roff_flags(own);
  }
  return text + ".SH SCENARIO FLAGS\n" + roff_flags(scenario_flags()) + ".SH COMMON FLAGS\n" +
         roff_flags(common_flags(commands[0]));
}

std::string bash_completion(const std::vector<Command>& commands) {
  std::vector<std::string> names;
  std::string flags_of_command;
  std::map<std::string, std::string> choices = {{"network", join(built_in_networks(), " ")}};
  for (const NamedPolicy& policy : all_policies()) choices["policy"] += policy.name + ' ';
  for (const Command& command : commands) {
    names.push_back(command.name);
    flags_of_command += "    " + command.name + ") words='--help";
    for (const FlagHelp& flag : all_flags(command)) {
      if (!is_operand(flag)) flags_of_command += " --" + flag.name;
      if (flag.kind == FlagKind::kWord && flag.unit.find('|') != std::string::npos)
        choices[flag.name] = join(split(flag.unit, '|'), " ");
    }
    flags_of_command += "' ;;\n";
  }
  std::string values_of_flag;
  for (const auto& [name, words] : choices) values_of_flag += cat("    --", name, ") words='", words, "' ;;\n");
  return cat(
      "# bash completion for eonsim\n_eonsim() {\n  local word=${COMP_WORDS[COMP_CWORD]} words=\n"
      "  [[ $word == -* ]] && case ${COMP_WORDS[1]} in\n",
      flags_of_command, "  esac\n  case ${COMP_WORDS[COMP_CWORD - 1]} in\n", values_of_flag,
      "  esac\n  ((COMP_CWORD == 1)) && words='--help --version ", join(names, " "),
      "'\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\ncomplete -o default -F _eonsim eonsim\n");
}

}  // namespace eonsim
