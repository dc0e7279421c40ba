// The data that QuietRanges hands to the vector pass of range_pass_simd.h, and the totals that come back. They are
// plain structs, since that pass is compiled for each instruction set.
#pragma once

#include <cstdint>
#include <limits>

#include "eonsim/flows/search/due_pairs.h"

namespace eonsim {

// A range of flows in a form that one signed comparison tests. Without the bias, flow − low would wrap around to a
// large unsigned number for a flow below the range, and so exceed high − low just as one above it does. The bias, which
// is the lowest signed number, moves both sides by half the circle. In 8 bits, for the range from 10 to 20:
//
//   origin = 10 − 128 = −118      span = (20 − 10) − 128 = −118
//   flow                 9     10     20     21
//   flow − origin      127   −128   −118   −117
//   above the span     yes     no     no    yes
template <class Rate>
struct BiasedRange {
  [[gnu::always_inline]] constexpr BiasedRange(Rate low, Rate high)
      : origin(static_cast<Rate>(low ^ kBias)), span(static_cast<Rate>((high - low) ^ kBias)) {}

  static constexpr Rate kBias = std::numeric_limits<Rate>::min();
  Rate origin;
  Rate span;
};

// Each array has a rate for each pair, and is padded to whole words of due bits.
template <class Rate>
struct RangeBatch {
  const Rate* flow;
  const Rate* flow_before;  // in the last iteration
  const Rate* origin;       // these two hold a BiasedRange
  const Rate* span;
  const Rate* limit;  // a pair carries its flow or this, whichever is less
};

// Sums over all pairs, as they are if nothing happens to any.
struct PassTotals {
  std::int64_t flow;
  std::int64_t carried;
  std::int64_t continued;  // the part of that which was carried in the last iteration too
};

}  // namespace eonsim
