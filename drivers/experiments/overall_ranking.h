// One ranking of the leaderboard's heuristics over all its problems.
#pragma once

#include "report/section.h"

namespace eonsim {

// `ranking` has a row for each problem and heuristic, in that order. The section has one note and one table.
Section overall_ranking(const Table& ranking, std::size_t problems);

}  // namespace eonsim
