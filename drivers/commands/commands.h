// Each of these functions returns the record of one command. run_command.cpp lists them in the order of the help.
#pragma once

#include "cli/command.h"

namespace eonsim {

Command simulate_command();
Command sweep_command();
Command merge_command();
Command poisson_command();
Command network_command();
Command paths_command();
Command gsnr_command();
Command traffic_command();
Command forecast_command();

// These are under experiments/.
Command compare_command();
Command tune_command();
Command lambda_command();
Command case_study_command();
Command sensitivity_command();
Command beyond_command();
Command outages_command();
Command reproduce_command();
Command leaderboard_command();

}  // namespace eonsim
