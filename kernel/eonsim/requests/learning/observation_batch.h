// The plain data that the vector kernel of observations works on (observation_simd.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/path_rows.h"

namespace eonsim {

// A request's candidates, to be described to an agent.
struct ObservationBatch {
  static constexpr int kValues = 5;

  PathRows all;
  std::uint32_t first_path;
  int paths;
  const std::uint8_t* formats;  // of each candidate
  const int* widths;            // in each format
  float* values;                // kValues for each path, as docs/reference/python.md lists them
  std::int16_t* firsts;         // each path's first-fit, or −1
};

}  // namespace eonsim
