// Studies of the paper's model.
#pragma once

#include "eonsim/study/flow_grid.h"
#include "eonsim/study/statistics.h"
#include "eonsim/study/study.h"

namespace eonsim {

struct FlowResult {
  std::uint64_t run;
  Metrics metrics;
};

// Runs the grid, and hands out its rows in order, one at a time. A rank other than 0 gets none.
void sweep(const FlowGrid& grid, const ExecutionContext& execution,
           const std::function<void(const FlowResult&)>& consume);

// All runs of one setting, in order of seed.
struct FlowSummary {
  Scenario scenario;  // of the first seed
  std::vector<Metrics> runs;

  Values operator[](double Metrics::*metric) const { return column_of<Metrics>(runs, metric); }
  Estimate estimate(double Metrics::*metric) const { return of_result(estimate_of((*this)[metric]), metric); }
};

// Like sweep(), for whole settings. It holds those of one chunk at most.
void sweep_settings(const FlowGrid& grid, const ExecutionContext& execution,
                    const std::function<void(const FlowSummary&)>& consume);
std::vector<FlowSummary> outcomes_of(const FlowGrid& grid, const ExecutionContext& execution);

}  // namespace eonsim
