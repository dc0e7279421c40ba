// The vector pass makes an iteration's totals, and marks the pairs whose flows have left their quiet ranges. It changes
// nothing about a pair, and has no branch on the data. It is compiled for each instruction set (see simd/lanes.h).
#pragma once

#include <cstdint>
#include <type_traits>

#include "eonsim/flows/allocation/range_batch.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

// So many rates can be added in an unsigned lane of their own size (see kMostUnits).
template <class Rate>
inline constexpr int kSummable = sizeof(Rate) == 2 ? 4 : 2;

#ifdef EONSIM_ARCH
template <class Rate>
Batch<Rate> wrapping_difference(Batch<Rate> a, Batch<Rate> b) {
  using Unsigned = std::make_unsigned_t<Rate>;
  return as_lanes_of<Rate, Unsigned>(as_lanes_of<Unsigned, Rate>(a) - as_lanes_of<Unsigned, Rate>(b));
}

// Sums rates without overflow, in two registers of 32-bit lanes. One adds the upper 16 bits of each lane. The other
// adds whole lanes and may wrap around, since the sum of the lower 16 bits still follows from both:
//
//   lanes added    0xF000'0003 + 0x2000'0004
//   upper          0x0001'1000
//   whole          0x1000'0007      whole − (upper << 16) = 7
template <class Rate>
class RateSum {
 public:
  void add(const Batch<Rate> (&rates)[kSummable<Rate>]) {
    Batch<Rate> sum = rates[0];
    for (int k = 1; k < kSummable<Rate>; ++k) sum += rates[k];
    const Batch<std::uint32_t> lanes = as_lanes_of<std::uint32_t, Rate>(sum);
    whole_ += lanes;
    upper_ += lanes >> 16;
  }

  std::int64_t total() const {
    const Batch<std::uint32_t> lower = whole_ - (upper_ << 16);
    // In 16-bit rates, the two halves of a lane are two rates.
    if constexpr (sizeof(Rate) == 2) return sum_of_lanes(lower + upper_);
    return sum_of_lanes(lower) + (sum_of_lanes(upper_) << 16);
  }

 private:
  static std::int64_t sum_of_lanes(Batch<std::uint32_t> batch) {
    std::uint32_t lanes[kLanes<std::uint32_t>];
    store(lanes, batch);
    std::uint32_t sum = 0;
    for (const std::uint32_t lane : lanes) sum += lane;
    return sum;
  }

  Batch<std::uint32_t> whole_ = Batch<std::uint32_t>(0U);
  Batch<std::uint32_t> upper_ = Batch<std::uint32_t>(0U);
};
#else
template <class Rate>
Rate wrapping_difference(Rate a, Rate b) {
  return static_cast<Rate>(static_cast<std::uint32_t>(a) - static_cast<std::uint32_t>(b));
}

template <class Rate>
class RateSum {
 public:
  void add(const Rate (&rates)[kSummable<Rate>]) {
    for (const Rate rate : rates) sum_ += rate;
  }
  std::int64_t total() const { return sum_; }

 private:
  std::int64_t sum_ = 0;
};
#endif

template <class Rate>
PassTotals pass_over_pairs(const RangeBatch<Rate>& shared_batch, const DueBits& shared_due) {
  using Rates = Batch<Rate>;
  constexpr int kCount = kSummable<Rate>;
  // The stores cannot alias these copies.
  const RangeBatch<Rate> pairs = shared_batch;
  const DueBits due = shared_due;
  PassTotals totals = {0, 0, 0};
  // The pairs of one word of the summary are too few to overflow a RateSum.
  for (std::ptrdiff_t first_word = 0; first_word < due.words; first_word += 64) {
    RateSum<Rate> flows;
    RateSum<Rate> carried;
    RateSum<Rate> continued;
    std::uint64_t summary = 0;
    for (std::ptrdiff_t word = min_of(first_word + 64, due.words) - 1; word >= first_word; --word) {
      std::uint64_t due_bits = due.next[word];
      for (int first = 0; first < 64; first += kCount * kLanes<Rate>) {
        const auto at = [&](int k) { return 64 * word + first + k * kLanes<Rate>; };
        Rates rates[kCount];
        for (int k = 0; k < kCount; ++k) rates[k] = load(pairs.flow + at(k));
        const auto is_outside = [&](int k) {
          return wrapping_difference<Rate>(rates[k], load(pairs.origin + at(k))) > load(pairs.span + at(k));
        };
        for (int k = 0; k < kCount; k += 2)
          due_bits |= std::uint64_t{lane_bits(is_outside(k), is_outside(k + 1))} << (first + k * kLanes<Rate>);
        flows.add(rates);
        for (int k = 0; k < kCount; ++k) rates[k] = min(rates[k], load(pairs.limit + at(k)));
        carried.add(rates);
        for (int k = 0; k < kCount; ++k) rates[k] = min(rates[k], load(pairs.flow_before + at(k)));
        continued.add(rates);
      }
      due.now[word] = due_bits;
      due.next[word] = 0;
      summary = 2 * summary + (due_bits != 0 ? 1 : 0);
    }
    due.summary[first_word / 64] = summary;
    totals.flow += flows.total();
    totals.carried += carried.total();
    totals.continued += continued.total();
  }
  return totals;
}

}  // namespace
}  // namespace eonsim
