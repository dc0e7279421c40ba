// Scripted outages are timed in hours, and a run is measured in requests. So it is easy to script an outage that the
// counted requests never meet, and a finished run says so.
#pragma once

#include <cstdint>

#include "eonsim/requests/world.h"

namespace eonsim {

// The requests first … past − 1, and the times of the first and the last of them.
struct CountedSpan {
  std::int64_t first;
  std::int64_t past;
  double first_time;
  double last_time;
};

void note_missed_outages(const RequestWorld& world, const CountedSpan& counted);

}  // namespace eonsim
