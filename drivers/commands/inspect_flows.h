// Runs that are looked into: simulate's --trace and --profile.
#pragma once

#include "cli/table.h"
#include "eonsim/flows/profile.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/sweep.h"

namespace eonsim {

// Makes the grid's runs one by one. Either of `trace_file` and `profile` may be left empty.
void inspect_flows(GridSpec spec, ExecutionContext execution, const std::string& trace_file, Profile* profile,
                   const std::function<void(const FlowResult&)>& consume);

Table profile_table(const Profile& profile, bool with_steps);

}  // namespace eonsim
