// The profile of a run of the paper's model says where its work went. Everything but the times is exact, and is the
// same on every machine.
#pragma once

#include <cstdint>

#include "eonsim/flows/allocation/tdrsa.h"
#include "eonsim/spectrum/search_data.h"

namespace eonsim {

struct Profile {
  double relocation_seconds = 0;
  double traffic_seconds = 0;
  double settle_seconds = 0;
  double allocator_seconds = 0;

  std::int64_t pair_iterations = 0;
  std::int64_t settled_increases = 0;  // TDRSA's step 1, done by the vector pass
  std::int64_t settled_decreases = 0;
  std::int64_t other_increases = 0;
  std::int64_t other_decreases = 0;
  StepCounts steps;
  SearchCounts search;

  // Rejections, by their reason.
  std::int64_t no_path = 0;     // the pair has no candidate on which the channel fits the band
  std::int64_t full_link = 0;   // every candidate has a link that is too full by itself
  std::int64_t fragmented = 0;  // on some candidate each link has room, but not at the same slices
};

}  // namespace eonsim
