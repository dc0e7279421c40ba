// Studies of the request model. Each setting of a grid gives one point of a curve of blocking over load, and is run
// until its stopping rule is met.
#pragma once

#include <vector>

#include "eonsim/study/request_grid.h"
#include "eonsim/study/stopping_rule.h"
#include "eonsim/study/study.h"
#include "eonsim/study/summary.h"

namespace eonsim {

// A point for each setting of the grid. A rank other than 0 gets none. `each` hears of every run, at any load tried.
std::vector<RequestSummary> run_curves(const RequestGrid& grid, const ExecutionContext& execution,
                                       const StoppingRule& stopping, const Study::Consume& each = {});

}  // namespace eonsim
