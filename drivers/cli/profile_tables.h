// The profiles of both models as tables, with a row for each thing that was timed or counted.
#pragma once

#include "cli/table.h"
#include "eonsim/study/flow_grid.h"
#include "eonsim/study/profiles.h"
#include "eonsim/study/request_grid.h"

namespace eonsim {

// `has_steps` adds the calls and successes of each of TDRSA's steps.
Table profile_table(const Profile& profile, bool has_steps);
// The rows of each setting of a grid that was profiled, followed by the flags that vary.
Table profile_table(const FlowGrid& grid);
Table profile_table(const RequestGrid& grid);

}  // namespace eonsim
