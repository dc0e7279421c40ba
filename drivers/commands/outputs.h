// Checks the files that a command is asked to write, so that a long run does not end in a refusal.
#pragma once

#include "cli/arguments.h"
#include "eonsim/study/plan.h"

namespace eonsim {

// Before any work is done, refuses traces and plots that cannot be made, or that would overwrite an input or each
// other.
void check_outputs(const Arguments& arguments, const StorablePlan& plan);

}  // namespace eonsim
