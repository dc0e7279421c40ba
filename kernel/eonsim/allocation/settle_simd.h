// TDRSA's step 1 and small decreases for all pairs at once, without branches (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/simd/kernels.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

inline std::int64_t sum_lanes(Batch<Mbps> values) {
  Mbps lanes[kLanes<Mbps>];
  store(lanes, values);
  std::int64_t sum = 0;
  for (const Mbps lane : lanes) sum += lane;
  return sum;
}

inline PairTotals settle_pairs(const PairBatch& batch, int* unsettled) {
  using Rates = Batch<Mbps>;
  const PairBatch pairs = batch;  // a copy that the stores cannot alias
  const Rates zero(0);
  // Sums stay in 32-bit lanes for as many pairs as cannot overflow them.
  const int safe = INT32_MAX / (pairs.peak > 0 ? pairs.peak : 1);
  PairTotals totals = {0, 0, 0, 0};
  Rates flows = zero;
  Rates offers = zero;
  Rates active = zero;
  int added = 0;
  for (int base = 0; base < pairs.count; base += 64) {
    const int end = base + 64 < pairs.count ? base + 64 : pairs.count;
    std::uint64_t left = 0;
    for (int k = base; k < end; k += kLanes<Mbps>) {
      const Rates flow = load(pairs.flow + k);
      const Rates carried = load(pairs.carried + k);
      const Rates room = load(pairs.room + k);
      const Rates newest = load(pairs.newest + k);
      const Rates linked = load(pairs.linked + k);
      const Rates wanted = flow - carried;
      const auto hard = (wanted > room) | (Rates(1) > newest + wanted);
      const Rates change = select(hard, zero, wanted);
      const Rates rise = max(change, zero);
      const Rates fall = change - rise;
      store(pairs.carried + k, carried + change);
      store(pairs.room + k, room - rise - (fall & linked));
      store(pairs.newest + k, newest + fall + (rise & linked));
      left |= std::uint64_t{lane_bits(hard)} << (k - base);
      flows += flow;
      offers += max(wanted, zero);
      active += min(flow, Rates(1));
      if (++added == safe) [[unlikely]] {
        totals.flow += sum_lanes(flows);
        totals.offered += sum_lanes(offers);
        flows = offers = zero;
        added = 0;
      }
    }
    // Eight entries are written whether or not they are due, which is cheaper than a mispredicted loop.
    int* next = unsettled + totals.unsettled;
    totals.unsettled += __builtin_popcountll(left);
    do {
      for (int k = 0; k < 8; ++k, left &= left - 1) *next++ = base + __builtin_ctzll(left | std::uint64_t{1} << 63);
    } while (left != 0);
  }
  totals.flow += sum_lanes(flows);
  totals.offered += sum_lanes(offers);
  totals.active = static_cast<int>(sum_lanes(active));
  return totals;
}

}  // namespace
}  // namespace eonsim
