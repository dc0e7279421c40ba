// The runs of a setting are not adjacent in a grid's order, so its summary is kept until its last seed has come.
#include "eonsim/study/sweep.h"

#include <map>

namespace eonsim {

void sweep(const FlowGrid& grid, const ExecutionContext& execution,
           const std::function<void(const FlowResult&)>& consume) {
  Study(grid, execution).run_all([&](const FinishedRun& done) {
    consume({.run = done.task.run, .metrics = grid.result_of(done.results)});
  });
}

void sweep_settings(const FlowGrid& grid, const ExecutionContext& execution,
                    const std::function<void(const FlowSummary&)>& consume) {
  std::map<std::uint64_t, FlowSummary> unfinished;
  sweep(grid, execution, [&](const FlowResult& run) {
    const std::uint64_t setting = grid.place(run.run).setting;
    auto summary = unfinished.find(setting);
    if (summary == unfinished.end())
      summary = unfinished.emplace(setting, grid.scenario({.setting = setting, .seed = 0})).first;
    summary->second.add(run.metrics);
    if (summary->second.runs() < grid.seeds()) return;
    consume(summary->second);
    unfinished.erase(summary);
  });
}

std::vector<FlowSummary> summaries_of(const FlowGrid& grid, const ExecutionContext& execution) {
  std::vector<FlowSummary> summaries;
  sweep_settings(grid, execution, [&](const FlowSummary& summary) { summaries.push_back(summary); });
  return summaries;
}

}  // namespace eonsim
