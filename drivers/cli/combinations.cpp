// Writes the kernel's tables of conflicts and of unused flags as Markdown.
#include "cli/combinations.h"

#include <map>

#include "eonsim/settings/idle.h"
#include "eonsim/setup/conflicts.h"

namespace eonsim {
namespace {

constexpr const char* kCombinationsOpening = R"(# Combining features

Any two features work together, in the command, the library and Python, unless this page lists them. `eonsim --combinations`
prints it.
)";

// Sets flags, names with an underscore and names in single quotes as code.
std::string as_markdown(std::string_view words) {
  std::vector<std::string> parts = split(words, ' ');
  for (std::string& part : parts) {
    const std::string comma = part.ends_with(',') ? "," : "";
    const std::string word = part.substr(0, part.size() - comma.size());
    if (word.starts_with("--") || word.find('_') != std::string::npos) part = cat('`', word, '`', comma);
    if (word.starts_with('\'') && word.ends_with('\'')) part = cat('`', word.substr(1, word.size() - 2), '`', comma);
  }
  return join(parts, " ");
}

std::string conflict_table() {
  std::string text = "| this | cannot be combined with | because |\n|---|---|---|\n";
  for (const Conflict& conflict : conflicts()) {
    text += cat("| ", as_markdown(words_for(conflict.one)), " | ", as_markdown(words_for(conflict.other)), " | ",
                as_markdown(conflict.why), " |\n");
  }
  return text;
}

// A rule that both models have is listed once.
std::string idle_table() {
  std::vector<IdleRule> rules = idle_rules_of_flows();
  for (const IdleRule& rule : idle_rules_of_requests()) rules.push_back(rule);
  std::map<std::string_view, std::string_view> when_of_flag;
  for (const IdleRule& rule : rules) when_of_flag[rule.flag] = rule.when;
  std::string text = "| this | is not used |\n|---|---|\n";
  for (const auto& [flag, when] : when_of_flag) text += cat("| `--", flag, "` | ", as_markdown(when), " |\n");
  return text;
}

constexpr const char* kOtherCases = R"(
There are also notices for `--dcs` with `--dc-nodes`, and for the fibre's flags under `--physics reach`. `--replay` does not use
the flags that draw requests, and `--shard` writes no plot or trace. A pipe can be replayed only once: for one run, without
`--trace`, `--spectrum-plot`, `--out`, `--reuse` or MPI.
)";

}  // namespace

std::string combinations_page(const std::vector<Command>& /*commands*/) {
  return cat(kCombinationsOpening, "\n## Refused\n\nThe error names both, and nothing is run.\n\n", conflict_table(),
             "\n## Not used\n\nThe run goes on, and a notice says that the flag has no effect. Python gives none for "
             "the settings of\nrelocation. A flag that is in both tables is refused unless it has its default.\n\n",
             idle_table(), kOtherCases);
}

}  // namespace eonsim
