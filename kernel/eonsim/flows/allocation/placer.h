// Finds room for a pair's traffic among the free slices, and moves its light-paths to cheaper channels. It takes
// nothing from another pair.
#pragma once

#include <algorithm>
#include <cstdint>

#include "eonsim/flows/allocation/channel_costs.h"
#include "eonsim/flows/allocation/prices.h"

namespace eonsim {

class Placer {
 public:
  // So many light-paths may be moved from now on.
  void allow_moves(int count) { moves_left_ = count; }

  // Carries as much as it can of what is missing. The pair must have a candidate, and no spare capacity.
  void carry_missing(Connection& pair, const ChannelCosts& costs) {
    if (carry(pair, costs, pair.missing())) return;
    // What does not fit at once may fit a transponder at a time.
    const Mbps part = pair.capacity(0, pair.width(0, 1));
    if (part > 0 && pair.missing() > part) {
      while (carry(pair, costs, std::min(part, pair.missing()))) {
        if (pair.fill()) break;
      }
    }
  }

  // For the start of each iteration. The pairs take turns to have their light-paths made cheaper.
  void improve_next_pairs(const Connections& all, Prices& prices) {
    const int pairs = all.nodes() * all.nodes();
    for (int visits = (pairs + kTidyPeriod - 1) / kTidyPeriod; visits > 0; --visits) {
      next_pair_ = (next_pair_ + 1) % pairs;
      Connection pair = all.open(next_pair_);
      if (!pair.lightpaths().empty()) improve(pair, ChannelCosts(pair, prices.of_paths(pair)));
    }
  }

 private:
  static constexpr int kTidyPeriod = 24;        // iterations in which every pair has its turn
  static constexpr float kWorthMoving = 0.99F;  // a move must bring the cost below this share of the present one
  static constexpr float kFreedWorth = 1.3F;  // overrates the channel that a move frees, to favour one channel over two
  static constexpr int kNewestMovable = 2;    // light-paths of a pair that carry() considers moving

  enum class Way : std::uint8_t { kNone, kWiden, kAdd, kMove };

  // Carries `more` in the cheapest of three ways: by widening a light-path, by adding one, or by moving one of the
  // newest to a wider channel. Returns false if none is possible.
  [[gnu::flatten]] bool carry(Connection& pair, const ChannelCosts& costs, Mbps more) {
    Way way = Way::kNone;
    ChannelCosts::CostedChannel best = {.channel = {}, .cost = kAnyCost};
    int chosen = 0;
    const auto consider = [&](Way other, int index, const Channel& channel, float cost) {
      if (cost < best.cost) {
        way = other;
        chosen = index;
        best = {.channel = channel, .cost = cost};
      }
    };
    const auto held = pair.lightpaths();
    const int count = static_cast<int>(held.size());
    for (int index = 0; index < count; ++index) {
      if (const auto wider = costs.widened(held[index], more)) {
        consider(Way::kWiden, index, *wider, costs.price(wider->path, wider->width - held[index].channel.width));
      }
    }
    // search() remembers its failures, so a blocked pair gets past this at almost no cost.
    if (pair.search(more)) {
      if (const auto found = costs.cheapest(more, best.cost)) consider(Way::kAdd, 0, found->channel, found->cost);
      if (moves_left_ > 0) {
        for (int index = std::max(0, count - kNewestMovable); index < count; ++index) {
          const float freed = kFreedWorth * costs.cost(held[index].channel);
          if (const auto found = costs.cheapest(held[index].carried + more, best.cost + freed)) {
            consider(Way::kMove, index, found->channel, found->cost - freed);
          }
        }
      }
    }
    if (way == Way::kAdd) {
      pair.establish(best.channel, more);
    } else if (way == Way::kMove) {
      pair.replace(chosen, best.channel, more);
      --moves_left_;
    } else if (way == Way::kWiden) {
      pair.resize(chosen, best.channel);
      pair.fill();
    }
    return way != Way::kNone;
  }

  // Gives back unused transponders, then merges the light-paths or moves them, where that is cheaper.
  void improve(Connection& pair, const ChannelCosts& costs) {
    const int count = static_cast<int>(pair.lightpaths().size());
    float total = 0;
    for (int index = 0; index < count; ++index) {
      const Channel lean = costs.trimmed(pair.lightpaths()[index]);
      if (lean.width < pair.lightpaths()[index].channel.width) pair.resize(index, lean);
      total += costs.cost(lean);
    }
    if (count > 1 && count <= moves_left_) {
      if (const auto merged = costs.cheapest(pair.flow(), kWorthMoving * total)) {
        pair.replace_all(merged->channel);
        moves_left_ -= count;
        return;
      }
    }
    for (int index = count - 1; index >= 0 && moves_left_ > 0; --index) {
      const Lightpath lightpath = pair.lightpaths()[index];
      if (const auto found = costs.cheapest(lightpath.carried, kWorthMoving * costs.cost(lightpath.channel))) {
        pair.replace(index, found->channel, /*extra=*/0);
        --moves_left_;
      }
    }
  }

  int moves_left_ = 0;
  int next_pair_ = 0;
};

}  // namespace eonsim
