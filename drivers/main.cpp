// The command's entry point. All the work is in a library, so that users can link the same command with their plug-ins.
#include "eonsim/command.h"

int main(int argc, char** argv) { return eonsim::run_command(argc, argv); }
