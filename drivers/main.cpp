#include "eonsim/command.h"

int main(int argc, char** argv) { return eonsim::run_command(argc, argv); }
