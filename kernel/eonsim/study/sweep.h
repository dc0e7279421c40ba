// Studies of the paper's model. A sweep runs a grid, and hands out either its single runs or a summary of each setting.
#pragma once

#include "eonsim/study/flow_grid.h"
#include "eonsim/study/study.h"
#include "eonsim/study/summary.h"

namespace eonsim {

struct FlowResult {
  std::uint64_t run;
  Metrics metrics;
};

// Runs the grid, and hands out its rows in order, one at a time. A rank other than 0 gets none.
void sweep(const FlowGrid& grid, const ExecutionContext& execution,
           const std::function<void(const FlowResult&)>& consume);

// Hands out each setting once it has all its seeds. It holds the summaries of one chunk at most.
void sweep_settings(const FlowGrid& grid, const ExecutionContext& execution,
                    const std::function<void(const FlowSummary&)>& consume);
std::vector<FlowSummary> summaries_of(const FlowGrid& grid, const ExecutionContext& execution);

}  // namespace eonsim
