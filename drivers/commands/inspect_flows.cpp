// A grid would share work between its runs and make them in parallel. Here each is made whole and in turn, so that the
// trace is in order.
#include "commands/inspect_flows.h"

#include <utility>

#include "cli/table.h"
#include "eonsim/flows/flow_run.h"
#include "eonsim/formats/text/files.h"
#include "eonsim/setup/conflicts.h"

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

}  // namespace

void sweep_with_trace(GridSpec spec, ExecutionContext execution, const std::string& trace_file,
                      const std::function<void(const FlowResult&)>& consume) {
  refuse_conflicts(Features({Feature::kTraceOfFlows}).add(Feature::kOut, !execution.folder.empty()));
  // The file is opened by the first run, so that bad input leaves an earlier trace as it is.
  std::optional<OutputFile> file;
  spec.play_each = [&](FlowRun& run) {
    if (!file) {
      file.emplace(trace_file, OutputFile::Mode::kReplace);
      file->write("seed,t,flow_gbps,offered_gbps,rejected_gbps,carried_gbps,spectrum_use,relocations,moved\n");
    }
    trace(run, *file);
  };
  execution.one_at_a_time = true;
  sweep(FlowGrid(spec), execution, consume);
  if (file) file->close();
}

}  // namespace eonsim
