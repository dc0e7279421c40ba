// The profile of a run of the paper's model says where its work went. Everything but the times is exact. Only the
// counts of the search depend on the instruction set, since each tests the gap bounds in its own way.
#pragma once

#include <cstdint>

#include "eonsim/flows/allocation/tdrsa.h"
#include "eonsim/flows/search/search_data.h"

namespace eonsim {

struct Profile {
  double relocation_seconds = 0;
  double traffic_seconds = 0;
  double pass_seconds = 0;
  double allocator_seconds = 0;

  std::int64_t pair_iterations = 0;
  // These three need no visit. A quiet increase is TDRSA's step 1.
  std::int64_t quiet_increases = 0;
  std::int64_t quiet_decreases = 0;
  std::int64_t asleep = 0;
  std::int64_t woken_in_vain = 0;  // sleepers whose search failed again, so that no allocator was called
  std::int64_t other_increases = 0;
  std::int64_t other_decreases = 0;
  std::int64_t increases_within_lightpath = 0;  // of the others: step 1 again, which the engine does itself

  std::int64_t newly_blocked = 0;

  StepCounts steps;
  SearchCounts search;

  // Rejections, by their reason.
  std::int64_t no_path = 0;     // the pair has no candidate on which the channel fits the band
  std::int64_t full_link = 0;   // every candidate has a link that is too full by itself
  std::int64_t fragmented = 0;  // on some candidate each link has room, but not at the same slices
};

}  // namespace eonsim
