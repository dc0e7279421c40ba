// The flows of all pairs in this iteration and the last, with each client's service traffic added to the pairs that it
// forms with its DC. `Rate` is Mbps, or Units where the run's rates fit those, which halves the vector pass.
#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include "eonsim/flows/state.h"
#include "eonsim/support/divisor.h"

namespace eonsim {

template <class Rate>
class FlowFrames {
 public:
  explicit FlowFrames(const Traffic& traffic)
      : layout_(traffic.layout()),
        peak_(traffic.peak()),
        room_(layout_.size),
        other_room_(layout_.size),
        now_(room_.data()),
        before_(other_room_.data()) {
    if constexpr (kInUnits) {
      cursor_ = traffic.unit_cursor();
      unit_ = cursor_->unit();
      by_unit_ = Divisor(unit_);
    } else {
      cursor_ = traffic.cursor();
    }
  }

  FlowFrames(const FlowFrames&) = delete;
  FlowFrames& operator=(const FlowFrames&) = delete;

  const FrameLayout& layout() const { return layout_; }
  const Rate* now() const { return now_; }
  const Rate* before() const { return before_; }
  Mbps flow(int pair) const { return to_mbps(Mbps{now_[pair]}); }
  Mbps flow_before(int pair) const { return to_mbps(Mbps{before_[pair]}); }
  // For a pair that has been given this iteration's flow ahead of its turn.
  void forget_flow_before(int pair) { before_[pair] = now_[pair]; }

  template <class Number>
  Number to_mbps(Number units) const {
    return kInUnits ? units * unit_ : units;
  }
  // The least number of units that is at least this rate, and the greatest that is at most that one.
  Rate units_from(Mbps rate) const { return static_cast<Rate>(kInUnits ? by_unit_.divide(rate + unit_ - 1) : rate); }
  Rate units_up_to(std::int64_t rate) const {
    const auto reachable = static_cast<Mbps>(std::min<std::int64_t>(rate, kInUnits ? peak_ : INT32_MAX));
    return static_cast<Rate>(kInUnits ? by_unit_.divide(reachable) : reachable);
  }

  // Takes the flows of the state's last iteration.
  void follow(const State& state) {
    now_ = room_.data();
    for (int pair = 0; pair < state.ledger.paths().pairs(); ++pair) {
      now_[pair] = units_up_to(state.ledger.flow(pair));
      assert(flow(pair) == state.ledger.flow(pair));
    }
  }

  // Must follow every change of the clients' DCs.
  void assign_clients(const State& state) {
    service_pairs_.clear();
    for (int client = 0; client < layout_.nodes; ++client) {
      // Without a DC, service traffic goes to the pair of a node with itself, which has no path.
      const int dc = state.dc_of[client] >= 0 ? state.dc_of[client] : client;
      service_pairs_.push_back({.up = client * layout_.nodes + dc, .down = dc * layout_.nodes + client});
    }
  }

  // Moves on to the state's present iteration.
  void load(const State& state, std::span<const int> dcs) {
    before_ = now_;
    room_.swap(other_room_);
    if constexpr (kInUnits) {
      now_ = cursor_->lend_units(state.t, room_);
      unfetched_ = cursor_->stored_frame(state.t + 1);
      unfetched_end_ = unfetched_ != nullptr ? unfetched_ + layout_.size : nullptr;
    } else {
      cursor_->read(state.t, room_);
      now_ = room_.data();
    }
    if (state.failure_state && state.failure_state->outages.any())
      drop_flows_of_failed_dcs(state.failure_state->outages, dcs);
    Rate* const frame = now_;
    const Rate* up = frame + layout_.up(0);
    const Rate* down = frame + layout_.down(0);
#pragma GCC unroll 4
    for (const ServicePairs& pairs : service_pairs_) {
      frame[pairs.up] += *up++;
      frame[pairs.down] += *down++;
    }
  }

  // Brings a little more of the next frame into the cache. A whole frame at once would fill the processor's queue of
  // misses, and stall the loads behind it.
  void prefetch_some() {
    constexpr int kLines = 4;
    constexpr int kUnitsPerLine = kVectorBytes / sizeof(Units);
    if (unfetched_end_ - unfetched_ < kLines * kUnitsPerLine) return;
    for (int line = 0; line < kLines; ++line) __builtin_prefetch(unfetched_ + line * kUnitsPerLine);
    unfetched_ += kLines * kUnitsPerLine;
  }

 private:
  static constexpr bool kInUnits = std::is_same_v<Rate, Units>;

  struct ServicePairs {
    int up;
    int down;
  };

  // A failed DC exchanges nothing with the other DCs. The traffic of its city goes on.
  [[gnu::noinline]] void drop_flows_of_failed_dcs(const Outages& outages, std::span<const int> dcs) {
    const Rate between_dcs = now_[layout_.between_dcs()];
    for (const int from : dcs) {
      for (const int to : dcs) {
        if (!outages.dc_is_down(from) && !outages.dc_is_down(to)) continue;
        // The difference can be negative: DCs that no path joins have no flow, and forecasts of the two need not agree.
        Rate& flow = now_[from * layout_.nodes + to];
        flow = static_cast<Rate>(std::max(flow - between_dcs, 0));
      }
    }
  }

  FrameLayout layout_;
  Mbps peak_;
  Mbps unit_ = 1;
  Divisor by_unit_;
  std::unique_ptr<std::conditional_t<kInUnits, Traffic::UnitCursor, Traffic::Cursor>> cursor_;
  // The two take turns to hold a frame, unless the cursor lends its own.
  Aligned<Rate> room_;
  Aligned<Rate> other_room_;
  Rate* now_;
  Rate* before_;
  const Units* unfetched_ = nullptr;
  const Units* unfetched_end_ = nullptr;
  std::vector<ServicePairs> service_pairs_;  // by node
};

}  // namespace eonsim
