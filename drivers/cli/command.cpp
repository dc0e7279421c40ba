// The flags that several commands take are defined once here, so that their help reads the same everywhere.
#include "cli/command.h"

#include <map>

#include "eonsim/settings/settings.h"

namespace eonsim {

CommandFlag needing_own_table(CommandFlag flag) {
  flag.needs_own_table = true;
  return flag;
}

CommandFlag with_default_value(const FlagHelp& flag) { return {flag, flag.default_text}; }

CommandFlag without_default_value(const FlagHelp& flag) { return {flag, ""}; }

std::vector<FlagHelp> common_flags(const Command& command) {
  return {{"format", "table|csv|json|latex", "how results are printed", command.prints_csv ? "csv" : "table"},
          {"config", "FILE", "TOML file of flags, such as paths = 5; the command line wins", "none", FlagKind::kFile},
          {"threads", "COUNT", "most threads to use", "all cores", FlagKind::kNumber},
          {"isa", "auto|scalar|sse2|avx2|avx512|neon", "instruction set of the vector kernels", "auto"},
          {"no-mpi", "", "under a launcher such as mpirun, work alone, as an independent task", "false",
           FlagKind::kSwitch}};
}

std::vector<FlagHelp> scenario_flags(const std::map<std::string, std::string>& defaults, Stage last) {
  std::vector<FlagHelp> flags;
  for (const auto& setting : scenario_settings()) {
    if (setting.stage > last) break;
    flags.push_back(setting);
    if (defaults.contains(setting.name)) flags.back().default_text = defaults.at(setting.name);
  }
  return flags;
}

CommandFlag replications_flag(int fallback) {
  return with_default_value({"replications", "COUNT", "runs of each setting, on consecutive seeds",
                             std::to_string(fallback), FlagKind::kNumber});
}

CommandFlag out_flag() {
  return without_default_value({"out", "DIR",
                                "store the runs, and any tables and figures, here; the same command resumes", "none",
                                FlagKind::kFile});
}

CommandFlag reuse_flag() {
  return without_default_value(
      {"reuse", "DIR", "take the runs that this folder, or one below it, already has", "none", FlagKind::kFile});
}

CommandFlag shard_flag() {
  return with_default_value({"shard", "K/N", "run only the Kth of N parts, for 'eonsim merge'", "1/1"});
}

CommandFlag baseline_flag() {
  return without_default_value({"baseline", "NAME=VALUE",
                                "add each row's gain over the setting with this value, paired by seed", "none",
                                FlagKind::kList});
}

CommandFlag spectrum_plot_flag() {
  return without_default_value({"spectrum-plot", "FILE", "draw the first run's links by slices, as .svg, .pdf or .png",
                                "none", FlagKind::kFile});
}

CommandFlag profile_flag() {
  return with_default_value({"profile", "", "show where the work went; the runs are then made one after another",
                             "false", FlagKind::kSwitch});
}

CommandFlag dry_run_flag() {
  return with_default_value({"dry-run", "",
                             "print the number of runs, and of the groups that shards or ranks can take, and make none",
                             "false", FlagKind::kSwitch});
}

}  // namespace eonsim
