// The field's published benchmark (docs/reference/benchmark.md).
#pragma once

#include <functional>
#include <string>

#include "eonsim/study/study.h"
#include "report/section.h"

namespace eonsim {

// Takes the flags of 'eonsim leaderboard'. The tables are the curves and the ranking. With a folder in the venue, it
// stores the runs and writes the report there. `begin` hears of each problem.
Section run_leaderboard(const Flags& flags, const ExecutionContext& execution, const std::string& command_line,
                        const std::function<void(const std::string&)>& begin);

}  // namespace eonsim
