// The data that the ledger hands to the vector pass of settle_simd.h, and the totals that come back. They are plain
// structs, since that pass is compiled for each instruction set.
#pragma once

#include <cstdint>

#include "eonsim/network.h"

namespace eonsim {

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

}  // namespace eonsim
