// Every pair has a quiet range: the flows at which nothing happens to it. A pair that is carried in full stays quiet
// while its newest light-path can take up every change. A blocked pair stays quiet while what it lacks is above its
// ceiling.
//
//   flow       0 ──────────── older ─────────── capacity ──────── + ceiling ─────────▶
//   carried                        ◀── quiet ──▶
//   blocked                                                                ◀── quiet ──
//
// So a pair is neither written to nor visited until its flow leaves its range, and the totals follow from the flows
// alone.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "eonsim/flows/allocation/ledger.h"
#include "eonsim/flows/allocation/range_batch.h"
#include "eonsim/flows/flow_frames.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

// Its interface is in Mb/s, and its arrays are in the frames' own units.
template <class Rate>
class QuietRanges {
 public:
  explicit QuietRanges(const FlowFrames<Rate>& frames)
      : frames_(frames),
        origin_(frames.layout().pairs, kZeroOnly.origin),
        span_(origin_.size(), kZeroOnly.span),
        limit_(origin_.size(), kNoLimit),
        blocked_(origin_.size() + kPairsPerRound),
        flow_sums_(blocked_.size()),
        place_of_pair_(origin_.size()) {}

  // Afterwards no pair is blocked, and each needs its range.
  void clear() {
    for (int place = 0; place < blocked_pairs_; ++place) limit_[blocked_[place]] = kNoLimit;
    blocked_pairs_ = 0;
  }

  // Marks the pairs that are due, and starts the iteration's totals.
  void pass(const Kernels& kernels, const DueBits& due) {
    const RangeBatch<Rate> batch = {.flow = frames_.now(),
                                    .flow_before = frames_.before(),
                                    .origin = origin_.data(),
                                    .span = span_.data(),
                                    .limit = limit_.data()};
    if constexpr (sizeof(Rate) == sizeof(Mbps)) {
      totals_ = kernels.pass_over_pairs(batch, due);
    } else {
      totals_ = kernels.pass_over_pairs_in_units(batch, due);
    }
  }
  std::int64_t flow() const { return frames_.to_mbps(totals_.flow); }
  std::int64_t offered() const { return frames_.to_mbps(totals_.flow - totals_.continued); }
  std::int64_t rejected() const { return frames_.to_mbps(totals_.flow - totals_.carried); }

  void set_range(int pair, FlowRange range) {
    set(pair, {frames_.units_from(range.low), frames_.units_up_to(range.high)});
  }
  void set_range_from(int pair, Mbps low) { set(pair, {frames_.units_from(low), kNoLimit}); }
  // The pair is then due in every iteration.
  void set_empty_range(int pair) { set(pair, kEmpty); }
  bool has_range(int pair) const { return origin_[pair] != kEmpty.origin; }

  bool is_blocked(int pair) const { return limit_[pair] != kNoLimit; }
  // For a blocked pair. It may be negative before the pair's turn.
  Mbps missing(int pair) const { return frames_.to_mbps(frames_.now()[pair] - limit_[pair]); }
  int blocked_pairs() const { return blocked_pairs_; }

  // For a pair that carries less than its flow, whether it did so before or not.
  void block(int pair, Mbps carried) {
    std::int64_t rejected = 0;
    if (is_blocked(pair)) {
      rejected = rejected_units(pair);
    } else {
      place_of_pair_[pair] = blocked_pairs_;
      blocked_[blocked_pairs_] = pair;
      ++blocked_pairs_;
    }
    set_limit(pair, frames_.units_up_to(carried));
    set_rejected_units(pair, rejected);
  }

  // Returns what add_up_rejections() has summed for the pair, and take_rejections() has not taken.
  std::int64_t unblock(int pair) {
    const std::int64_t rejected = rejected_units(pair);
    set_limit(pair, kNoLimit);
    const int place = place_of_pair_[pair];
    --blocked_pairs_;
    blocked_[place] = blocked_[blocked_pairs_];
    flow_sums_[place] = flow_sums_[blocked_pairs_];
    place_of_pair_[blocked_[place]] = place;
    return frames_.to_mbps(rejected);
  }

  // For the end of an iteration, in a run that needs its rejections by node. The last round runs over places that are
  // not in use, which does no harm and makes the loop's end easier to predict.
  void add_up_rejections() {
    const Rate* flows = frames_.now();
    const int* pairs = blocked_.data();
    std::int64_t* sums = flow_sums_.data();
    for (int first = 0; first < blocked_pairs_; first += kPairsPerRound) {
      for (int k = 0; k < kPairsPerRound; ++k) sums[k] += flows[pairs[k]];
      pairs += kPairsPerRound;
      sums += kPairsPerRound;
    }
    ++summed_iterations_;
  }
  template <class Take>
  void take_rejections(const Take& take) {
    for (const int pair : std::span(blocked_).first(blocked_pairs_)) {
      take(pair, frames_.to_mbps(rejected_units(pair)));
      set_rejected_units(pair, 0);
    }
  }

 private:
  static constexpr Rate kNoLimit = std::numeric_limits<Rate>::max();
  static constexpr BiasedRange<Rate> kZeroOnly = {0, 0};
  static constexpr BiasedRange<Rate> kEmpty = {-1, -1};
  static constexpr int kPairsPerRound = 8;

  // Only flows are added up. The limit is taken off afterwards, once for each iteration that has been summed.
  std::int64_t rejected_units(int pair) const {
    return flow_sums_[place_of_pair_[pair]] - summed_iterations_ * limit_[pair];
  }
  void set_rejected_units(int pair, std::int64_t rejected) {
    flow_sums_[place_of_pair_[pair]] = rejected + summed_iterations_ * limit_[pair];
  }

  void set(int pair, BiasedRange<Rate> range) {
    origin_[pair] = range.origin;
    span_[pair] = range.span;
  }

  void set_limit(int pair, Rate limit) {
    const Rate flow = frames_.now()[pair];
    totals_.carried += std::min(flow, limit) - std::min(flow, limit_[pair]);
    limit_[pair] = limit;
  }

  const FlowFrames<Rate>& frames_;
  Aligned<Rate> origin_;
  Aligned<Rate> span_;
  Aligned<Rate> limit_;  // what a blocked pair carries
  PassTotals totals_{};
  int blocked_pairs_ = 0;
  std::vector<int> blocked_;             // so many places hold the blocked pairs, in any order
  std::vector<std::int64_t> flow_sums_;  // by place
  std::int64_t summed_iterations_ = 0;
  std::vector<int> place_of_pair_;  // in blocked_, if it is there
};

}  // namespace eonsim
