// The top of the program: it lists the commands, runs the chosen one, and turns any exception into a message and an
// exit status.
#include <csignal>

#include "cli/console.h"
#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/command.h"

int eonsim::run_command(int argc, char** argv) {
  constexpr int kFailureStatus = 1;
  constexpr int kBadInputStatus = 2;
  reserve_standard_streams();
  std::signal(SIGXFSZ, SIG_IGN);  // past a quota, a write then fails and is reported
  std::optional<Arguments> arguments;
  try {
    const std::vector<Command> commands = {
        simulate_command(),  compare_command(),    sweep_command(),       tune_command(),    merge_command(),
        lambda_command(),    case_study_command(), sensitivity_command(), beyond_command(),  outages_command(),
        reproduce_command(), poisson_command(),    leaderboard_command(), network_command(), paths_command(),
        gsnr_command(),      traffic_command(),    forecast_command()};
    arguments = parse_arguments(commands, argc, argv);
    if (arguments) Session(*arguments).run();
    close_output();
    return 0;
  } catch (const BadInput& error) {
    const bool is_from_config = arguments && arguments->origins.contains(error.flag());
    tell(is_from_config ? cat(error.what(), " (set at ", arguments->origins.at(error.flag()), ')') : error.what());
    return kBadInputStatus;
  } catch (const std::bad_alloc&) {
    tell("out of memory; reduce --paths, --threads or the network");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return kFailureStatus;
}
