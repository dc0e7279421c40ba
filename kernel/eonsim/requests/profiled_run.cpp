// The request loop with a clock between its steps. It takes the same variant as any other run, and lies apart, so that
// those pay nothing for it.
#include <cstddef>

#include "eonsim/requests/request_profile.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {
namespace {

// `rank` is nothing for a request that is blocked.
void count_choice(RequestProfile& profile, int candidates, std::optional<int> rank) {
  profile.candidates += candidates;
  profile.candidates_up_to_choice += rank ? *rank + 1 : candidates;
  if (rank == 0) ++profile.on_first_candidate;
  if (rank > 0) ++profile.on_later_candidate;
}

}  // namespace

int RequestRun::profile_stretch(std::int64_t most, RequestProfile& profile) {
  const RequestTally before = accounting_.tally();
  const Stopwatch watch;
  const int count = serve_in_vector_code(most);
  profile.vector_seconds += watch.seconds();
  for (std::size_t cause = 0; cause < profile.blocked_by_cause.size(); ++cause)
    profile.blocked_by_cause[cause] += accounting_.tally().blocked_by_cause[cause] - before.blocked_by_cause[cause];
  // The run has not moved on yet, so the stretch starts at its position, and the table still has those who have left.
  for (int k = 0; k < count; ++k) {
    const Placement& placement = plane_.connections()[plane_.connections().next_slot() + k];
    const PathRange candidates = paths().candidates(arrivals_.pairs[position() + k]);
    const auto rank = static_cast<int>(placement.path - candidates.first);
    count_choice(profile, candidates.size(), placement.width != 0 ? std::optional(rank) : std::nullopt);
  }
  return count;
}

void RequestRun::profile_request(RequestProfile& profile) {
  Stopwatch watch;
  const Request request = next();
  const std::optional<Channel> channel = ask_heuristic(request);
  profile.choice_seconds += watch.lap();
  const Outcome outcome = settle(request, channel, world_->heuristic_kind != HeuristicKind::kPlugIn);
  profile.set_up_seconds += watch.lap();
  const bool is_carried = channel && outcome == Outcome::kCarried;
  count_choice(profile, request.paths(), is_carried ? std::optional(channel->path) : std::nullopt);
  if (!is_carried) ++profile.blocked_by_cause[static_cast<std::size_t>(outcome)];
  if (plane_.admission() != nullptr && plane_.admission()->has_refused()) ++profile.turned_down;
}

void RequestRun::advance(std::int64_t count, RequestProfile& profile) {
  const Stopwatch whole;
  if (number() == 0) profile.traffic_seconds += traffic_seconds_;  // the first batch is made with the run
  while (count > 0 && !finished()) {
    int decided = 1;
    if (loop_ == RequestLoop::kVectorFirstFit) {
      decided = profile_stretch(count, profile);
    } else {
      profile_request(profile);
    }
    const double traffic_before = traffic_seconds_;
    const Stopwatch watch;
    move_on(decided);
    const double traffic = traffic_seconds_ - traffic_before;
    profile.departure_seconds += watch.seconds() - traffic;
    profile.traffic_seconds += traffic;
    count -= decided;
  }
  seconds_ += whole.seconds();
}

}  // namespace eonsim
