// The vector pass does TDRSA's step 1 and small decreases for all pairs at once, without branches. It lists the pairs
// whose change it cannot book. It is compiled for each instruction set (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/flows/allocation/pair_batch.h"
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

// For each byte, the positions of its set bits.
struct BitPositions {
  constexpr BitPositions() {
    for (int byte = 0; byte < 256; ++byte) {
      for (int bit = 0; bit < 8; ++bit) {
        if ((byte >> bit & 1) != 0) positions[byte][count[byte]++] = bit;
      }
    }
  }

  // Appends `first` plus the position of each set bit. It writes whole registers, and so needs no branch.
  int* append(int* list, int first, unsigned bits) const {
    constexpr int kStep = kLanes<Mbps> < 8 ? kLanes<Mbps> : 8;
    for (int lane = 0; lane < kLanes<Mbps>; lane += kStep) {
      const unsigned byte = kLanes<Mbps> > 8 ? bits >> lane & 0xff : bits;
      typename Native<int, kStep>::Type numbers;
      std::memcpy(&numbers, positions[byte], sizeof numbers);
      numbers += first + lane;
      std::memcpy(list, &numbers, sizeof numbers);
      list += count[byte];
    }
    return list;
  }

  alignas(32) int positions[256][8]{};
  std::uint8_t count[256]{};
};
inline constexpr BitPositions kBitPositions;

inline PairTotals settle_pairs(const PairBatch& batch, int* unsettled) {
  using Rates = Batch<Mbps>;
  const PairBatch pairs = batch;  // a copy that the stores cannot alias
  const Rates zero(0);
  // Sums stay in 32-bit lanes for as many pairs as cannot overflow them.
  const std::int64_t safe = std::int64_t{kLanes<Mbps>} * (INT32_MAX / (pairs.peak > 0 ? pairs.peak : 1));
  PairTotals totals = {0, 0, 0, 0};
  int* next = unsettled;
  for (std::int64_t base = 0; base < pairs.count; base += safe) {
    const std::int64_t end = base + safe < pairs.count ? base + safe : pairs.count;
    Rates flows = zero;
    Rates offers = zero;
    Rates active = zero;
    for (std::int64_t k = base; k < end; k += kLanes<Mbps>) {
      const Rates flow = load(pairs.flow + k);
      const Rates carried = load(pairs.carried + k);
      const Rates room = load(pairs.room + k);
      const Rates newest = load(pairs.newest + k);
      const Rates linked = load(pairs.linked + k);
      const Rates wanted = flow - carried;
      const auto hard = (wanted > room) | (Rates(1) - newest > wanted);
      const Rates change = select(hard, zero, wanted);
      // A rise goes to the roomy light-path and a fall to the newest; each touches the other only if they are one.
      store(pairs.carried + k, carried + change);
      store(pairs.room + k, room - max(change, zero - linked));
      store(pairs.newest + k, newest + min(change, linked));
      next = kBitPositions.append(next, static_cast<int>(k), lane_bits(hard));
      flows += flow;
      offers += max(wanted, zero);
      active += min(flow, Rates(1));
    }
    totals.flow += sum_lanes(flows);
    totals.offered += sum_lanes(offers);
    totals.active += static_cast<int>(sum_lanes(active));
  }
  totals.unsettled = static_cast<int>(next - unsettled);
  return totals;
}

}  // namespace
}  // namespace eonsim
