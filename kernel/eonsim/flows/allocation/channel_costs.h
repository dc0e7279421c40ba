// A channel costs its slices at its path's price, plus surcharges for lying in the wrong part of the band. eonsim's own
// allocators make their choices by this cost.
#pragma once

#include <limits>
#include <optional>
#include <span>

#include "eonsim/plugins.h"

namespace eonsim {

inline constexpr float kAnyCost = std::numeric_limits<float>::infinity();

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

}  // namespace eonsim
