// Runs the field's published benchmark (docs/reference/benchmark.md), for the command and for Python.
#pragma once

#include <functional>
#include <string>

#include "eonsim/study/study.h"
#include "report/section.h"

namespace eonsim {

// Takes the flags of 'eonsim leaderboard'. The tables are the curves, the ranking of each problem and the overall
// ranking. If `execution` has a folder, it stores the runs and writes the report there. `begin` is called with each
// problem's name as it starts.
Section run_leaderboard(const Flags& flags, const ExecutionContext& execution, const std::string& command_line,
                        const std::function<void(const std::string&)>& begin);

}  // namespace eonsim
