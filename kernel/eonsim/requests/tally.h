// The running sums behind a run's results. The vector kernel adds to them too, so this is plain data.
#pragma once

#include <cstdint>

#include "eonsim/spectrum/outcome.h"

namespace eonsim {

// Each is a sum over the requests that count.
struct RequestTally {
  std::int64_t blocked_by_cause[kOutcomeNames.size()] = {};
  double asked_size = 0;
  double blocked_size = 0;
  double gsnr_db = 0;  // of those that are carried

  // What is in use as each request arrives.
  double slices = 0;
  double regenerators = 0;
  double working_slices = 0;  // these two under protection only
  double backup_slices = 0;
};

}  // namespace eonsim
