// The flags --trace and --profile of 'simulate', which look inside runs of the paper's model.
#pragma once

#include "eonsim/flows/profile.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/sweep.h"

namespace eonsim {

// Makes the grid's runs one by one. `trace_file` may be empty, and `profile` may be null.
void inspect_flows(GridSpec spec, ExecutionContext execution, const std::string& trace_file, Profile* profile,
                   const std::function<void(const FlowResult&)>& consume);

}  // namespace eonsim
