// The plain data that the vector kernels of the traffic work on (draw_simd.h and calendar_simd.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/placement.h"

namespace eonsim {

// Requests first … first + count − 1 of a seed, with all pairs and demands equally likely.
struct DrawBatch {
  std::uint64_t seed;
  std::int64_t first;
  int count;
  double erlang;
  double kept;  // the share of the holding times' distribution that is used
  int nodes;
  int demands;

  double* gaps;  // before each arrival
  double* holdings;
  int* pairs;
  int* demand_of;
};

// Each slot is to be put into the list of the first request that arrives at its departure or later.
struct CalendarBatch {
  static constexpr int kLooks = 8;  // arrivals that a departure is compared with at once

  const double* times;  // of the arrivals, and then kLooks infinities
  int count;
  const double* departures;  // of each slot
  int slots;
  int first_of_batch;  // the slot of the first arrival

  int* buckets;          // scratch space for each slot
  int* first_of_bucket;  // scratch space for count + 3 values
  Slot* first_leaving;
  Slot* next_leaving;
};

}  // namespace eonsim
