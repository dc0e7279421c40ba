// The plain data that the vector kernel of first-fit works on (first_fit_simd.h). It points into the run's own arrays,
// whose names it keeps.
#pragma once

#include <cstdint>

#include "eonsim/requests/placement.h"
#include "eonsim/requests/tally.h"
#include "eonsim/spectrum/row_kernels.h"

namespace eonsim {

// The requests at the positions begin … end − 1 of a batch. The departures before the first of them are done.
struct FirstFitBatch {
  Plane plane;
  int slices;       // of a whole row
  int band_slices;  // of one band of one core
  const int* cuts;  // as in Outages, or null while nothing is down

  // Of the PathSet.
  const PathRange* candidates_of_pair;
  const std::uint8_t* infeasible_of_pair;
  const RowsOfPath* rows_of_path;
  const std::uint32_t* first_hop_of_path;
  const LinkId* link_of_hop;
  int formats;

  // Of the Demands and the Arrivals.
  const double* sizes;
  const int* widths;
  const int* transponders;
  const int* pairs;
  const int* demand_of;

  // Of the ConnectionTable and the DepartureCalendar.
  Placement* placements;
  Slot first_of_batch;
  const Slot* first_leaving;
  const Slot* next_leaving;

  int begin;
  int end;
};

// What the kernel changes, besides the spectrum's bits and the placements.
struct FirstFitTotals {
  RequestTally tally;
  std::int64_t used_slices;
  std::int64_t regenerators;
};

}  // namespace eonsim
