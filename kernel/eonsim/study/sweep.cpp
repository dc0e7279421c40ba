#include "eonsim/study/sweep.h"

#include <map>

namespace eonsim {

void sweep(const FlowGrid& grid, const ExecutionContext& execution,
           const std::function<void(const FlowResult&)>& consume) {
  Study(grid, execution).run_all([&](const FinishedRun& done) {
    consume({done.task.run, grid.result_of(done.results)});
  });
}

void sweep_settings(const FlowGrid& grid, const ExecutionContext& execution,
                    const std::function<void(const FlowSummary&)>& consume) {
  std::map<std::uint64_t, std::vector<Metrics>> open;
  sweep(grid, execution, [&](const FlowResult& row) {
    const std::uint64_t setting = grid.place(row.run).setting;
    std::vector<Metrics>& runs = open[setting];
    runs.push_back(row.metrics);
    if (runs.size() < grid.seeds()) return;
    consume({grid.scenario({setting, 0}), std::move(runs)});
    open.erase(setting);
  });
}

std::vector<FlowSummary> outcomes_of(const FlowGrid& grid, const ExecutionContext& execution) {
  std::vector<FlowSummary> outcomes;
  sweep_settings(grid, execution, [&](const FlowSummary& outcome) { outcomes.push_back(outcome); });
  return outcomes;
}

}  // namespace eonsim
