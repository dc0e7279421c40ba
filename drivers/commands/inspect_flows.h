// The flag --trace of 'simulate', which looks inside runs of the paper's model.
#pragma once

#include "eonsim/study/sweep.h"

namespace eonsim {

// Like sweep(), but it makes the runs one by one, and writes each iteration to the file.
void sweep_with_trace(GridSpec spec, ExecutionContext execution, const std::string& trace_file,
                      const std::function<void(const FlowResult&)>& consume);

}  // namespace eonsim
