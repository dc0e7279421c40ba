// A session goes by the command's record and the flags that were given, and never by the command's name.
#include "cli/session.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/console.h"
#include "cli/help.h"
#include "cli/launcher.h"
#include "eonsim/settings/registry.h"
#include "eonsim/settings/settings.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

Format format_of(const Arguments& arguments) {
  if (!arguments.has("format")) return arguments.command->prints_csv ? Format::kCsv : Format::kTable;
  const std::string name = word_flag("format", arguments.text("format"), {"table", "csv", "json", "latex"});
  if (name == "latex") return Format::kLatex;
  if (name == "csv") return Format::kCsv;
  return name == "json" ? Format::kJson : Format::kTable;
}

bool has_own_flag(const Arguments& arguments, std::string_view flag) {
  return std::ranges::count(arguments.command->flags, flag, &FlagHelp::name) > 0;
}

Shard shard_of(const std::string& text) {
  const std::vector<std::string> parts = split(text, '/');
  const Shard shard = {to_number<int>(parts[0]).value_or(0), to_number<int>(parts.back()).value_or(0)};
  if (parts.size() != 2 || shard.number < 1 || shard.number > shard.count)
    refuse_flag("shard", quote(text), " is not K/N with K from 1 to N");
  return shard;
}

}  // namespace

Session::Session(const Arguments& arguments)
    : arguments_(arguments),
      format_(format_of(arguments)),
      setup_(lower(arguments.text("isa", "auto")), [](const Notice& notice) { tell(notice.text); }),
      progress_(arguments.command->logs_progress) {}

void Session::run() {
  constexpr int kMostThreads = 4096;
  constexpr int kAllCores = 0;
  if (has_own_flag(arguments_, "out")) explain_interruptions();
  if (!arguments_.is_on("no-mpi")) join_launched_tasks();
  progress_.begin(arguments_.command->name);
  with_threads(arguments_.number("threads", kAllCores, 1, kMostThreads), [&] { arguments_.command->run(*this); });
}

void Session::explain_interruptions() const {
  if (arguments_.has("out")) {
    on_interrupt("interrupted; the finished runs are kept, and the same command resumes:\n  " +
                 arguments_.command_line);
  } else {
    on_interrupt("interrupted; with --out DIR, finished runs are kept and the same command resumes");
  }
}

// Only a command that takes --shard can share its work. Otherwise the user is told that each task repeats it.
void Session::join_launched_tasks() {
  if (arguments_.is_on("dry-run")) return;
  if (has_own_flag(arguments_, "shard")) cluster_ = join_cluster();
  if (cluster_ == nullptr && !arguments_.has("shard") && launched_tasks() > 1) {
    tell(cat("each of the launcher's ", launched_tasks(), " tasks does the whole work of its '",
             arguments_.command->name,
             "'; only commands that take --shard share work, as MPI ranks. If these are independent tasks, --no-mpi "
             "says so"));
  }
}

Flags Session::flags(Flags defaults) const {
  for (const FlagHelp& flag : arguments_.command->settings) {
    if (arguments_.has(flag.name)) defaults[flag.name] = arguments_.text(flag.name);
  }
  return defaults;
}

GridSpec Session::open_spec(const Flags& defaults, int replications) const {
  const bool lists_seeds = arguments_.text("seed").find_first_of(",:") != std::string::npos;
  return {
      .flags = flags(defaults),
      .replications = arguments_.number("replications", lists_seeds ? 1 : replications, 1, static_cast<int>(kMaxRuns)),
      .setup = &setup_};
}

GridSpec Session::with_profiles(GridSpec spec) {
  if (arguments_.is_on("profile")) spec.profiles = &profiles_.emplace();
  return spec;
}

GridSpec Session::spec(const Flags& defaults, int replications) const {
  GridSpec spec = open_spec(defaults, replications);
  for (const auto& [name, text] : spec.flags) {
    if (defaults.contains(name) || name == "seed") continue;
    const bool is_list =
        Axis(scenario_setting(name), text, [](std::string_view value) { return std::string(value); }).size() > 1;
    if (is_list || (name == "policy" && lower(text) == "all")) {
      refuse_flag(name, quote(text), " is several values, and '", arguments_.command->name,
                  "' takes one; 'eonsim sweep' runs any grid");
    }
  }
  setup_.notices()->give_all(FlowGrid(spec).notices_of_idle(flags_that_may_be_idle()), NoticeKind::kUnusedSetting);
  return spec;
}

Flags Session::flags_that_may_be_idle() const {
  Flags given = flags();
  if (!arguments_.command->chooses_algorithms) return given;
  std::erase_if(given, [](const auto& flag) {
    return flag.first == "max-moves" || scenario_setting(flag.first).stage == Stage::kRelocation;
  });
  return given;
}

Scenario Session::scenario() const {
  const Scenario scenario = with_defaults(scenario_from(scenario_settings(), flags()));
  const bool has_dcs = std::ranges::count(arguments_.command->settings, "dcs", &FlagHelp::name) > 0;
  return has_dcs ? fit_to_network(setup_, scenario, arguments_.has("dcs")) : scenario;
}

Flags Session::settings() const {
  const Scenario given = scenario();
  Flags all;
  for (const FlagHelp& flag : arguments_.command->settings) all[flag.name] = scenario_setting(flag.name).get(given);
  return all;
}

ExecutionContext Session::execution() {
  return {.setup = setup_,
          .command = arguments_.command->name,
          .folder = arguments_.text("out"),
          .reuse = {.folder = arguments_.text("reuse")},
          .shard = shard_of(arguments_.text("shard", "1/1")),
          .progress =
              [this](std::uint64_t done, std::uint64_t total) {
                has_runs_ |= total > 0;
                progress_.update(done, total);
              },
          .worked = [this](double runs) { progress_.work(runs); }};
}

ExecutionContext Session::cluster_execution() {
  ExecutionContext joined = execution();
  joined.cluster = cluster_;
  return joined;
}

bool Session::leave_cluster(const ExecutionContext& execution) {
  if (execution.cluster != nullptr) execution.cluster->finish();
  return execution.cluster == nullptr || execution.cluster->rank() == 0;
}

Preamble Session::preamble(Flags settings, std::string title) const {
  for (const CommandFlag& flag : arguments_.command->flags) {
    if (!is_operand(flag)) settings.emplace(flag.name, arguments_.text(flag.name, flag.default_value));
  }
  settings["isa"] = setup_.kernels().name;
  settings["threads"] = arguments_.text("threads");
  return {.format = format_,
          .command = arguments_.command->name,
          .settings = std::move(settings),
          .title = std::move(title),
          .table_for_csv = profiles_ ? "profile" : ""};
}

bool Session::dry_run(const StorablePlan& plan, bool may_add_runs) {
  if (!arguments_.is_on("dry-run")) return false;
  const ExecutionContext planned = execution();
  check_study(plan, planned);
  const std::uint64_t runs = runs_of_shard(plan, planned.shard);
  if (arguments_.has("reuse")) {
    tell(cat("--reuse: ", planned.reuse.folder, " has ", ReusableRuns(plan, setup_, planned.reuse).count(planned.shard),
             " of the ", runs, " runs"));
  }
  // Scripts take all of a table's or CSV's output for the number of runs, so only JSON gets more.
  if (format_ == Format::kJson) {
    const Table table = {.name = "", .headings = {plain("runs"), plain("groups")}, .rows = {{runs, plan.groups()}}};
    Printer(preamble(plan.description()), table).finish();
  } else {
    print(format_ == Format::kCsv ? cat("runs\n", runs, '\n') : cat(runs, " runs\n"));
  }
  if (may_add_runs) {
    tell("--precision and --target-blocking add runs to these, as the results call for");
  } else {
    tell(cat(planned.shard.count > 1 ? "the runs of all shards" : "the runs", " form ",
             words_for_groups(plan.groups())));
  }
  return true;
}

void Session::tell_shard_is_done() const {
  for (const char* flag : {"plot", "spectrum-plot", "trace"}) {
    if (arguments_.has(flag)) tell(cat("--", flag, " is not used with --shard"));
  }
  // The study of an empty shard has said that it is empty.
  if (has_runs_) tell("the shard is done; merge all shards, and repeat the command on that folder without --shard");
}

std::string describe(const FlowGrid& grid) {
  constexpr std::size_t kLongestValue = 40;
  Flags all = grid.description();
  const Flags usual = FlowGrid({}).description();
  // A flag that is taken is not mentioned again by the loop at the end.
  const auto take = [&](const char* name) { return all.extract(name).mapped(); };
  std::string text = take("network");
  text += all["dc-nodes"].empty() ? ", " + take("dcs") + " DCs" : ", DCs at " + take("dc-nodes");
  if (!all["load"].empty()) text += ", " + take("load") + " Tb/s";
  if (!all["iterations"].empty()) text += ", " + take("iterations") + " iterations";
  text += ", λ = " + take("paths");
  text += cat(", ", grid.seeds(), grid.seeds() == 1 ? " seed (" : " seeds (from ", grid.scenario({0, 0}).seed, ')');
  if (all["policy"] != "none") text += ", " + (all["forecast"] == "arima" ? "ARIMA" : all["forecast"]) + " forecasts";
  for (const auto& setting : scenario_settings()) {
    const auto given = all.find(setting.name);
    const bool is_said =
        setting.name == "forecast" || setting.name == "seed" || setting.name == "dcs" || setting.stage == Stage::kBound;
    if (given == all.end() || is_said) continue;
    const std::string& value = given->second;
    const bool is_default = usual.contains(setting.name) && value == usual.at(setting.name);
    if (value.empty() || is_default || value.size() > kLongestValue) continue;
    text += ", " + setting.name + ' ' + value;
    if (setting.name == "allocator" && allocator_preempts(value)) text += " (which interrupts carried traffic)";
  }
  return text + '.';
}

}  // namespace eonsim
