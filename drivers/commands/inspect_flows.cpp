// A grid would share work between its runs and make them in parallel. Here each is made whole and in turn, so that the
// trace is in order and the profile's times are those of single runs.
#include "commands/inspect_flows.h"

#include <array>
#include <utility>

#include "eonsim/formats/text/files.h"
#include "eonsim/setup/flow_world.h"

namespace eonsim {
namespace {

// Such as "Dublin: London > Paris", for each client that has another DC than before.
std::string moves_between(const std::vector<int>& before, const std::vector<int>& after, const Network& network) {
  const auto name = [&](int dc) { return dc >= 0 ? network.nodes[dc].name : "(no DC)"; };
  std::vector<std::string> moves;
  for (std::size_t client = 0; client < before.size(); ++client) {
    if (before[client] != after[client])
      moves.push_back(cat(network.nodes[client].name, ": ", name(before[client]), " > ", name(after[client])));
  }
  return join(moves, "; ");
}

// Makes the run, with a row for each iteration.
void trace(FlowRun& run, OutputFile& file) {
  constexpr std::size_t kBufferBytes = 1 << 16;
  const FlowWorld& world = run.world();
  const Spectrum& spectrum = run.state().ledger.spectrum();
  // Links may have fewer slices than the widest one. This is how many of the widest they add up to.
  const double full_links = spectrum.links() - static_cast<double>(spectrum.absent_slices()) / spectrum.slices();
  const auto gbps = [](std::int64_t mbps) { return static_cast<double>(mbps) / 1000; };
  std::vector<int> dc_before = world.roles.home;
  std::string lines;
  while (!run.finished()) {
    Iteration iteration = run.step();
    const Tally& tally = iteration.tally;
    const double spectrum_use = static_cast<double>(tally.used_slices) / full_links / spectrum.slices();
    lines += csv_row({world.seed, iteration.t, gbps(tally.flow), gbps(tally.offered), gbps(tally.rejected),
                      gbps(tally.flow - tally.rejected), spectrum_use, iteration.relocations,
                      moves_between(dc_before, iteration.dc_of, world.graph->network())});
    dc_before = std::move(iteration.dc_of);
    if (lines.size() > kBufferBytes) file.write(std::exchange(lines, {}));
  }
  file.write(lines);
}

void add_step_rows(Table& table, const Profile& profile) {
  constexpr std::array kSteps = {"add to one", "replace all", "replace one", "fill spare capacity", "add a light-path"};
  for (std::size_t step = 0; step < kSteps.size(); ++step) {
    // An increase that needs no allocator counts as a success of the first step.
    const std::int64_t by_engine = step == 0 ? profile.quiet_increases + profile.increases_within_lightpath : 0;
    const auto calls = static_cast<double>(profile.steps.calls[step] + by_engine);
    const auto successes = static_cast<double>(profile.steps.successes[step] + by_engine);
    const std::string group = cat("step ", step + 1, ", ", kSteps[step]);
    table.rows.push_back({group, "calls", calls, {}});
    table.rows.push_back({group, "successes", successes, calls > 0 ? successes / calls : 0});
  }
}

}  // namespace

void inspect_flows(GridSpec spec, ExecutionContext execution, const std::string& trace_file, Profile* profile,
                   const std::function<void(const FlowResult&)>& consume) {
  // The file is opened by the first run, so that bad input leaves an earlier trace as it is.
  std::optional<OutputFile> file;
  spec.make_each = [&](const Scenario& scenario) {
    FlowRun run = make_run(execution.setup, scenario, profile);
    if (trace_file.empty()) {
      run.advance();
      return run.metrics();
    }
    if (!file) {
      file.emplace(trace_file, OutputFile::Mode::kReplace);
      file->write("seed,t,flow_gbps,offered_gbps,rejected_gbps,carried_gbps,spectrum_use,relocations,moved\n");
    }
    trace(run, *file);
    return run.metrics();
  };
  execution.one_at_a_time = true;
  sweep(FlowGrid(spec), execution, consume);
  if (file) file->close();
}

Table profile_table(const Profile& profile, bool with_steps) {
  Table table = {"profile",
                 {plain("group"), plain("item"), with_digits("value", "value", 10),
                  with_decimals("share", "share %", 1).scaled_by(kPercent)}};
  // Each item gets its share of the group's total.
  const auto add = [&](const char* group, const std::vector<std::pair<std::string, double>>& items) {
    double total = 0;
    for (const auto& item : items) total += item.second;
    for (const auto& [item, value] : items) table.rows.push_back({group, item, value, total > 0 ? value / total : 0});
  };
  const auto count = [](std::int64_t value) { return static_cast<double>(value); };
  const auto micros = [](double seconds) { return std::round(seconds * 1e6); };
  add("microseconds", {{"relocation and forecasts", micros(profile.relocation_seconds)},
                       {"traffic", micros(profile.traffic_seconds)},
                       {"vector pass over all pairs", micros(profile.pass_seconds)},
                       {"allocator", micros(profile.allocator_seconds)}});
  const std::int64_t quiet = profile.quiet_increases + profile.quiet_decreases;
  const std::int64_t visited = profile.woken_in_vain + profile.other_increases + profile.other_decreases;
  add("pair-iterations", {{"unchanged", count(profile.pair_iterations - quiet - profile.asleep - visited)},
                          {"booked by the vector pass", count(quiet)},
                          {"blocked and asleep", count(profile.asleep)},
                          {"blocked and woken in vain", count(profile.woken_in_vain)},
                          {"other increases", count(profile.other_increases)},
                          {"other decreases", count(profile.other_decreases)}});
  table.rows.push_back({"pair-iterations", "newly blocked, of the other increases", profile.newly_blocked, {}});
  if (with_steps) add_step_rows(table, profile);
  add("paths", {{"pruned", count(profile.search.paths_pruned)}, {"searched", count(profile.search.paths_searched)}});
  table.rows.push_back({"paths", "tests that pruning took", profile.search.filter_tests, {}});
  add("rejections", {{"a full link on every path", count(profile.full_link)},
                     {"free slices that do not line up", count(profile.fragmented)},
                     {"no path, or wider than the band", count(profile.no_path)}});
  return table;
}

}  // namespace eonsim
