// The plain data that the two kernels of mscl work on (mscl_by_route_simd.h and mscl_by_slice_simd.h). Both take
// `widest`, `capacity` and `routes_within` from MsclTables. The last starts at the request's first candidate, and is
// null for a detour.
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/watch_batch.h"

namespace eonsim {

// A route loses the most windows if it is wholly free around the widest channel.
constexpr int most_lost_on_a_route(int widest) { return widest * (widest + 1) / 2 + widest * (widest - 1); }

struct MsclByRouteBatch {
  static constexpr int kWidest = 13;  // so that a route's loss fits a byte
  static_assert(most_lost_on_a_route(kWidest) <= UINT8_MAX);
  static constexpr int kBoundPadding = 64;  // slices after a row of bounds, since loads start at any slice
  static constexpr int kUncodedBits = 19;   // of a float's fraction, which the code of a bound leaves out

  WatchBatch watch;
  int widest;
  int doubled_quads;  // the routes in this many quads of a row of bits count twice, as each serves two pairs
  const int* capacity;
  const int* routes_of_link;
  const int* routes_within;

  // A row of bytes for each slice, and one of zeros: the windows that start there.
  std::uint8_t* windows_of_slice;

  // A table has a row of bounds for each link, with a byte for each first slice (see RouteLaneSearch::code_of).
  std::uint8_t* bound_tables;
  int tables;
  const int* width_of_table;
  const int* table_of_width;
  int bound_stride;
  int lowest_code;
};

struct MsclBySliceBatch {
  static constexpr int kLowBits = 12;

  CandidateBatch candidates;
  CandidateKernels kernels;
  int widest;
  const int* capacity;
  const int* routes_within;

  const std::uint32_t* path_of_route;
  const int* pairs_of_route;
  int route_words;                      // of a set of routes
  const std::uint64_t* routes_of_link;  // a set for each link
  SeenSpectrum seen;

  // A row has a number for each slice, and a register more, since loads start at any slice.
  int stride;
  // Two rows for each link: the free slices up to this one, and from it on. Both include it, and are at most `widest`.
  std::int32_t* runs;
  // A row for each route: the free windows that hold the slice, and in the low bits those that start there. Both are
  // multiplied by the route's pairs.
  std::int32_t* windows;
  int summable;  // routes, before one of those two might overflow
  int* listed;   // scratch space, with room for each route
};

}  // namespace eonsim
