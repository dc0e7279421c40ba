// Public: the whole command, for a program of your own (docs/how-to/write-an-algorithm.md). Link eonsim::command.
#pragma once

#include "eonsim/eonsim.h"

namespace eonsim {

// Does all that the eonsim command does, with the algorithms that add_plugin() has named. Returns the exit status.
int run_command(int argc, char** argv);

}  // namespace eonsim
