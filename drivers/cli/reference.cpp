// Writes the program's own tables as Markdown. The scenario flags are listed once, by model, and each command says only
// which of them it takes.
#include "cli/reference.h"

#include <absl/strings/str_replace.h>

#include <algorithm>

#include "cli/column_help.h"
#include "cli/help.h"
#include "eonsim/settings/columns.h"
#include "eonsim/settings/settings.h"

namespace eonsim {
namespace {

constexpr const char* kOpening = R"(# Commands, flags and columns

`eonsim --reference` writes this page from the program's own tables. [Concepts](../start/concepts.md) defines the terms,
and [the command line](command-line.md) has the rules that all commands share.

A command takes its own flags, the [common flags](#common-flags), and [scenario flags](#scenario-flags), which say what
is simulated. A column is named after a scenario flag, with `_` for `-`, or after a [result](#results), or is listed with
its command. A column that ends in `_ci` is half the width of the 95% interval of the column without that ending.
)";

using FlagList = std::vector<FlagHelp>;

std::string markdown_row(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = absl::StrReplaceAll(cell, {{"|", "\\|"}});
  return "| " + join(cells, " | ") + " |\n";
}

std::string as_code(const std::vector<std::string>& names, const std::string& prefix = "") {
  return cat('`', prefix, join(names, "`, `" + prefix), '`');
}

std::string flag_table(const FlagList& flags) {
  std::string text = flags.empty() ? "" : "\n| flag | meaning | default |\n|---|---|---|\n";
  for (const FlagHelp& flag : flags) text += markdown_row({as_code({flag_usage(flag)}), flag.help, flag.default_text});
  return text;
}

std::string column_table(const std::vector<ColumnHelp>& columns) {
  std::string text = columns.empty() ? "" : "\n| column | meaning |\n|---|---|\n";
  for (const auto& [names, help] : columns) text += markdown_row({as_code(split(names, ' ')), help});
  return text;
}

template <class Result>
std::string result_table(std::span<const Column<Result>> columns) {
  std::vector<ColumnHelp> all;
  for (const auto& column : columns) {
    all.push_back({column.name, column.help});
    const bool help_says_when = column.flags == nullptr || std::string_view(column.flags) == "allocator";
    if (!help_says_when) all.back().help += "; only with " + as_code(split(column.flags, ' '), "--");
  }
  return column_table(all);
}

bool is_among(const FlagHelp& flag, const FlagList& flags) {
  return std::ranges::count(flags, flag.name, &FlagHelp::name) > 0;
}

FlagList flags_also_in(FlagList flags, const FlagList& others) {
  std::erase_if(flags, [&](const FlagHelp& flag) { return !is_among(flag, others); });
  return flags;
}

FlagList flags_not_in(FlagList flags, const FlagList& others) {
  std::erase_if(flags, [&](const FlagHelp& flag) { return is_among(flag, others); });
  return flags;
}

// Names the scenario flags that a command takes or those that it lacks, whichever are fewer, and its own defaults.
std::string scenario_of(const Command& command, const FlagList& flows, const FlagList& requests) {
  if (command.settings.empty()) return "";
  const bool of_flows = flags_not_in(command.settings, flows).empty();
  const FlagList& all = of_flows ? flows : requests;
  const FlagList missing = flags_not_in(all, command.settings);
  const auto names = [](const FlagList& flags) {
    std::vector<std::string> list(flags.size());
    std::ranges::transform(flags, list.begin(), &FlagHelp::name);
    return as_code(list, "--");
  };
  std::string text = "\nOf the scenario flags, it takes ";
  if (missing.size() > command.settings.size()) {
    text += names(command.settings);
  } else {
    text += cat("those of ", of_flows ? "the paper's model" : "the request model",
                missing.empty() ? "" : ", but not " + names(missing));
  }
  std::vector<std::string> defaults;
  for (const FlagHelp& flag : command.settings) {
    if (std::ranges::find(all, flag.name, &FlagHelp::name)->default_text != flag.default_text)
      defaults.push_back(cat("`--", flag.name, "` (", flag.default_text, ')'));
  }
  return text + (defaults.empty() ? "" : ". It has defaults of its own for " + join(defaults, ", ")) + ".\n";
}

}  // namespace

std::string reference_page(const std::vector<Command>& commands) {
  const FlagList flows = scenario_flags({}, Stage::kBound);
  const FlagList requests(poisson_settings().begin(), poisson_settings().end());
  std::string text = cat(kOpening, "\n| command | does |\n|---|---|\n");
  for (const Command& command : commands)
    text += markdown_row({cat("[`", command.name, "`](#", command.name, ')'), command.summary});
  text += "\n## Common flags\n" + flag_table(common_flags(commands[0]));
  text += "\n## Scenario flags\n";
  text += "\n### In both models\n" + flag_table(flags_also_in(flows, requests));
  text += "\n### In the paper's model\n" + flag_table(flags_not_in(flows, requests));
  text += "\n### In the request model\n" + flag_table(flags_not_in(requests, flows));
  text += "\n## Results\n";
  text += "\n### Of the paper's model\n" + result_table(metric_columns());
  text += "\n### Of the request model\n" + result_table(poisson_columns());
  for (const Command& command : commands) {
    text += cat("\n## ", command.name, "\n\n```sh\neonsim ", command.example, "\n```\n",
                flag_table(command.help_of_flags()), scenario_of(command, flows, requests));
    for (const OutputHelp& output : output_help()) {
      if (output.command == command.name) text += cat('\n', output.lead, '\n', column_table(output.columns));
    }
  }
  return text;
}

}  // namespace eonsim
