// The vector kernels, compiled once per instruction set, and the plain data that they work on.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/spectrum/search_data.h"

namespace eonsim {

// Waves y(t) = height · sin(ω·t + φ), advanced by y(t + 1) = 2·cos ω · y(t) − y(t − 1).
struct WaveBatch {
  // Adding this leaves a double with 32 whole bits and 20 of fraction, which shifts and masks can take apart.
  static constexpr double kFixedPoint = 0x1p32;
  static constexpr int kFractionBits = 20;

  const double* offset;  // kFixedPoint, and what is to be added to y
  const double* twice_cosine;
  double* latest;
  double* earlier;
  double* margin;  // the least fraction among the wave's new values
  int count;
};

// Per pair, all that is needed to book a change that stays within its light-paths.
struct PairBatch {
  const Mbps* flow;
  Mbps* carried;
  Mbps* room;          // spare capacity of the oldest light-path that has any
  Mbps* newest;        // what the newest light-path carries
  const Mbps* linked;  // INT32_MAX where those two light-paths are the same, and else 0
  int count;
  Mbps peak;  // no flow is higher
};

struct PairTotals {
  std::int64_t flow;
  std::int64_t offered;
  int active;
  int unsettled;
};

struct Kernels {
  const char* name;
  RowKernels (*rows)(int words);
  // Writes a frame of quantum · floor(y + offset) for each step. Returns the least margin.
  double (*advance_waves)(const WaveBatch& waves, int steps, Mbps quantum, Mbps* frames);
  // Books the changes that it can, and lists the other pairs in rising order. The list needs room for eight more.
  PairTotals (*settle_pairs)(const PairBatch& pairs, int* unsettled);
};

// A build defines those of its own architecture.
extern const Kernels kScalarKernels, kSse2Kernels, kAvx2Kernels, kAvx512Kernels, kNeonKernels;

// The instruction sets that this build and this CPU both have, best last.
std::vector<std::string> available_isas();

// "auto" is the best available. Refuses any that is not available.
const Kernels& kernels_for(std::string_view isa);

}  // namespace eonsim
