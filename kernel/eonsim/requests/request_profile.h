// The profile of a run of requests says where its work went, the warm-up included. Everything but the times is exact.
#pragma once

#include <array>
#include <cstdint>

#include "eonsim/spectrum/outcome.h"

namespace eonsim {

struct RequestProfile {
  double traffic_seconds = 0;  // drawing or reading the requests, and ordering their departures
  // First-fit's vector loop does the work of the next three, which cannot be timed apart there.
  double vector_seconds = 0;
  double choice_seconds = 0;     // the heuristic, with the admission rules and the search for a backup
  double set_up_seconds = 0;     // or finding the cause of blocking
  double departure_seconds = 0;  // with failures and repairs

  std::int64_t on_first_candidate = 0;
  std::int64_t on_later_candidate = 0;
  std::array<std::int64_t, kOutcomeNames.size()> blocked_by_cause = {};
  std::int64_t turned_down = 0;  // requests for which admission control refused a free channel

  std::int64_t candidates = 0;
  std::int64_t candidates_up_to_choice = 0;  // all of a blocked request's; first-fit searches just these
};

}  // namespace eonsim
