// The profiles of both models as tables, with a row for each thing that was timed or counted.
#pragma once

#include "cli/table.h"
#include "eonsim/study/flow_grid.h"
#include "eonsim/study/profiles.h"
#include "eonsim/study/request_grid.h"

namespace eonsim {

// The rows of each setting of a grid that was profiled, followed by the flags that vary.
Table profile_table(const FlowGrid& grid);
Table profile_table(const RequestGrid& grid);

// That table, or none if the grid was not profiled.
inline std::vector<Table> profile_tables(const FlowGrid& grid) {
  return grid.is_profiled() ? std::vector{profile_table(grid)} : std::vector<Table>();
}

}  // namespace eonsim
