// Reads a stopping rule from flags, and checks it against the rest of a study before any run is made.
#include "eonsim/study/stopping_rule.h"

#include "eonsim/setup/conflicts.h"

namespace eonsim {
namespace {

void give_replay_notices(const RequestGrid& grid, const ExecutionContext& execution) {
  std::vector<std::string> idle;
  for (const char* flag : {"erlang", "requests", "rates", "widths", "no-truncate"}) {
    if (grid.spec().flags.contains(flag)) idle.push_back(cat("--", flag));
  }
  if (!idle.empty())
    execution.setup.notices()->give(
        cat("--replay takes all its requests from the file, and does not use ", join(idle, ", ")));
  if (grid.seeds() > 1)
    execution.setup.notices()->give(
        "--replay gives every seed the same requests, so an interval covers only random cuts and a heuristic's own "
        "chance");
}

}  // namespace

StoppingRule StoppingRule::of(const Flags& flags) {
  const auto number = [&](const char* name, double least, double most) {
    return flags.contains(name) ? std::optional(number_flag(name, flags.at(name), least, most)) : std::nullopt;
  };
  return {.precision = number("precision", 1e-6, 1),
          .max_requests = number("max-requests", 1, 1e15),
          .blocking = number("target-blocking", 1e-12, 0.99)};
}

Flags StoppingRule::flags() const {
  Flags all;
  if (precision) all = {{"precision", exact(*precision)}, {"max-requests", exact(most_requests())}};
  if (blocking) all["target-blocking"] = exact(*blocking);
  return all;
}

void check_stopping_rule(const RequestGrid& grid, const ExecutionContext& execution, const StoppingRule& stopping,
                         bool with_baseline) {
  const bool replays = grid.description().contains("replay");
  refuse_conflicts(
      Features()
          .add(Feature::kPrecision, stopping.precision.has_value())
          .add(Feature::kTargetBlocking, stopping.blocking.has_value())
          .add(Feature::kBaseline, with_baseline)
          .add(Feature::kShard, execution.shard.count > 1)
          .add(Feature::kSeveralLoads, grid.varied(grid.scenario({.setting = 0, .seed = 0})).contains("erlang"))
          .add(Feature::kReplay, replays));
  if (stopping.max_requests && !stopping.precision)
    execution.setup.notices()->give("--max-requests is not used without --precision");
  if (replays) give_replay_notices(grid, execution);
}

}  // namespace eonsim
