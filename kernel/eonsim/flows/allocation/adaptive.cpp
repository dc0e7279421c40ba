// Every choice is made by cost: a channel costs its slices at its path's price, plus surcharges for lying in the wrong
// part of the band. serve() takes the cheapest way to carry a rise, and tidy() visits the pairs in turn to make their
// light-paths cheaper. The constants are fitted, and are the same for every network.
#include "eonsim/flows/allocation/adaptive.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>

#include "eonsim/flows/allocation/prices.h"

namespace eonsim {
namespace {

constexpr float kAnyCost = std::numeric_limits<float>::infinity();

// Costs and finds one pair's channels. Those of one transponder line up from the bottom of the band, on a grid of
// their own width, and wider ones fill it from the top: so the gaps that either kind leaves fit that kind again.
class ChannelCosts {
 public:
  struct CostedChannel {
    Channel channel;
    float cost;
  };

  ChannelCosts(const Connection& pair, std::span<const float> prices)
      : pair_(pair),
        prices_(prices),
        narrow_width_(pair.width(0, 1)),
        slope_(kFarEndSurcharge / static_cast<float>(pair.slices())) {}

  float price(int path, int slices) const { return prices_[path] * static_cast<float>(slices); }

  float cost(const Channel& channel) const {
    const bool wide = channel.width > narrow_width_;
    const int from_own_end = wide ? pair_.slices() - channel.first - channel.width : channel.first;
    const float off_grid = !wide && channel.first % narrow_width_ != 0 ? kOffGridSurcharge : 0;
    return price(channel.path, channel.width) * (1 + slope_ * static_cast<float>(from_own_end) + off_grid);
  }

  // The cheapest free channel for `rate`, if it costs less than `bound`.
  std::optional<CostedChannel> cheapest(Mbps rate, float bound) const {
    std::optional<CostedChannel> best;
    for (int path = 0; path < std::ssize(prices_); ++path) {
      // A channel costs at least the price of its slices, so most paths are ruled out without a search.
      if (price(path, narrow_width_) >= bound) continue;
      const int width = pair_.width(path, rate);
      const auto channel = price(path, width) < bound ? fit_from_own_end(path, width) : std::nullopt;
      if (channel && cost(*channel) < bound) {
        bound = cost(*channel);
        best = CostedChannel{.channel = *channel, .cost = bound};
      }
    }
    return best;
  }

  // The light-path's channel, wide enough for `more`, if the slices above or below it are free.
  std::optional<Channel> widened(const Lightpath& lightpath, Mbps more) const {
    const auto [path, first, width] = lightpath.channel;
    const int extra = pair_.width(path, lightpath.carried + more) - width;
    if (pair_.is_free({path, first + width, extra})) return Channel{path, first, width + extra};
    if (pair_.is_free({path, first - extra, extra})) return Channel{path, first - extra, width + extra};
    return std::nullopt;
  }

  // The light-path's channel without its unused transponders. What is left lies towards its own kind's end of the band.
  Channel trimmed(const Lightpath& lightpath) const {
    const auto [path, first, width] = lightpath.channel;
    const int needed = pair_.width(path, lightpath.carried);
    return {path, needed > narrow_width_ ? first + width - needed : first, needed};
  }

 private:
  // A channel at the wrong end of the band pays this share of its price on top, and one on the way there in proportion.
  static constexpr float kFarEndSurcharge = 0.15F;
  // A channel of one transponder that lies off the grid pays this share of its price on top.
  static constexpr float kOffGridSurcharge = 1;

  // The free channel nearest to its own end of the band. A narrow one moves up to the grid if there is room.
  std::optional<Channel> fit_from_own_end(int path, int width) const {
    if (width > narrow_width_) return pair_.last_fit(path, width);
    const auto lowest = pair_.first_fit(path, width);
    if (!lowest || lowest->first % narrow_width_ == 0) return lowest;
    const Channel on_grid = {path, (lowest->first / narrow_width_ + 1) * narrow_width_, width};
    return pair_.is_free(on_grid) ? on_grid : lowest;
  }

  const Connection& pair_;
  std::span<const float> prices_;
  int narrow_width_;  // the slices of a channel of one transponder
  float slope_;       // the surcharge for each slice between a channel and its own end of the band
};

// Lets the allocator turn away a few tiny flows that would take a whole channel on full links. So that this starves
// nobody, it happens only while other pairs lack spectrum, and only while few pairs have been blocked so far.
class RefusalBudget {
 public:
  void start_iteration(int pairs) {
    allowance_ += kBlockedShare * pairs;
    refusals_left_ = std::min(allowance_, kRefusalsPerShortage * shortages_);
    shortages_ *= 1 - kFading;
  }

  bool may_refuse() const { return refusals_left_ >= 1; }

  // Decides on one flow, and books a refusal against the budget.
  bool refuses(float cost, Mbps rate) {
    if (cost <= kDearPerMbps * static_cast<float>(rate)) return false;
    --refusals_left_;
    --allowance_;
    return true;
  }

  void note_shortage() {
    shortages_ += kFading;
    --allowance_;
  }

 private:
  static constexpr double kBlockedShare = 0.023;  // refusals stop once this share of pair-iterations is blocked
  static constexpr double kRefusalsPerShortage = 4;
  static constexpr double kFading = 0.01;        // the latest iteration's weight in shortages_
  static constexpr float kDearPerMbps = 0.001F;  // only a flow that costs more than this is refused

  double allowance_ = 0;  // blocked pair-iterations that the run can still afford
  double shortages_ = 0;  // a fading mean of the pairs that found no room, per iteration
  double refusals_left_ = 0;
};

class Adaptive final : public CopyableAllocator<Adaptive> {
 public:
  explicit Adaptive(int max_moves) : max_moves_(max_moves) {}

  [[gnu::flatten]] void tidy(const Connections& all) override {
    const int pairs = all.nodes() * all.nodes();
    prices_.update(all);
    refusal_budget_.start_iteration(pairs);
    moves_left_ = max_moves_;
    for (int visits = (pairs + kTidyPeriod - 1) / kTidyPeriod; visits > 0; --visits) {
      next_pair_ = (next_pair_ + 1) % pairs;
      Connection pair = all.open(next_pair_);
      if (!pair.lightpaths().empty()) improve(pair, ChannelCosts(pair, prices_.of_paths(pair)));
    }
  }

  void serve(Connection& pair) override {
    if (pair.add_to_one() || pair.fill() || pair.paths() == 0) return;
    const ChannelCosts costs(pair, prices_.of_paths(pair));
    if (turns_away(pair, costs)) return;
    if (carry(pair, costs, pair.missing())) return;
    // What does not fit at once may fit a transponder at a time.
    const Mbps part = pair.capacity(0, pair.width(0, 1));
    if (part > 0 && pair.missing() > part) {
      while (carry(pair, costs, std::min(part, pair.missing()))) {
        if (pair.fill()) break;
      }
    }
    if (pair.missing() > 0) refusal_budget_.note_shortage();
  }

 private:
  static constexpr int kTidyPeriod = 24;        // iterations in which tidy() visits every pair
  static constexpr float kWorthMoving = 0.99F;  // a move must bring the cost below this share of the present one
  static constexpr float kFreedWorth = 1.3F;  // overrates the channel that a move frees, to favour one channel over two
  static constexpr int kNewestMovable = 2;    // light-paths of a pair that carry() considers moving

  enum class Way : std::uint8_t { kNone, kWiden, kAdd, kMove };

  // Only a pair without light-paths is refused, and only if there is a channel for it.
  bool turns_away(const Connection& pair, const ChannelCosts& costs) {
    if (!refusal_budget_.may_refuse() || !pair.lightpaths().empty() || !pair.search(pair.missing())) return false;
    const auto found = costs.cheapest(pair.missing(), kAnyCost);
    return found && refusal_budget_.refuses(found->cost, pair.missing());
  }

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

  int max_moves_;
  int moves_left_ = 0;
  int next_pair_ = 0;
  Prices prices_;
  RefusalBudget refusal_budget_;
};

}  // namespace

std::unique_ptr<Allocator> make_adaptive(int max_moves) { return std::make_unique<Adaptive>(max_moves); }

}  // namespace eonsim
