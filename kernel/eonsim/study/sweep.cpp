#include "eonsim/study/sweep.h"

#include <map>

namespace eonsim {

void sweep(const FlowGrid& grid, const Venue& venue, const std::function<void(const Row&)>& consume) {
  Study(grid, venue).run_all([&](const Done& done) { consume({done.task.run, grid.result_of(done.results)}); });
}

void sweep_settings(const FlowGrid& grid, const Venue& venue, const std::function<void(const Outcome&)>& consume) {
  std::map<std::uint64_t, std::vector<Metrics>> open;
  sweep(grid, venue, [&](const Row& row) {
    const std::uint64_t setting = grid.place(row.run).setting;
    std::vector<Metrics>& runs = open[setting];
    runs.push_back(row.metrics);
    if (runs.size() < grid.seeds()) return;
    consume({grid.scenario({setting, 0}), std::move(runs)});
    open.erase(setting);
  });
}

std::vector<Outcome> outcomes_of(const FlowGrid& grid, const Venue& venue) {
  std::vector<Outcome> outcomes;
  sweep_settings(grid, venue, [&](const Outcome& outcome) { outcomes.push_back(outcome); });
  return outcomes;
}

}  // namespace eonsim
