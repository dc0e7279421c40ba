// The adaptive allocator's price of one slice on each link and path. It is next to nothing until a link is half full,
// and then rises steeply. Prices are smoothed over time, since fast ones make traffic swing between paths.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "eonsim/plugins.h"

namespace eonsim {

class Prices {
 public:
  // Must be called once in every iteration.
  void update(const Connections& all) {
    if (of_link_.empty()) lay_out(all);
    now_ = all.iteration();
    for (int link = 0; link < std::ssize(of_link_); ++link) {
      const float used = 1 - static_cast<float>(all.free_slices(link)) / static_cast<float>(all.slices());
      const float target = kLeast + used * used * used * used * used;
      // Early in a run, a weight of 1 / t makes the price the plain mean of the targets so far.
      const float weight = std::max(kSmoothing, 1 / static_cast<float>(now_));
      of_link_[link] += weight * (target - of_link_[link]);
    }
  }

  // The price on each of the pair's candidates is the sum over its links. Prices drift slowly, so the sums are kept for
  // a while.
  std::span<const float> of_paths(const Routes& pair) {
    Sums& sums = sums_[pair.from() * nodes_ + pair.to()];
    // The count of candidates differs at the first call, and when a detour comes or goes.
    if (sums.count != pair.paths()) resize(sums, pair.paths());
    const std::span<float> prices = std::span(of_path_).subspan(sums.first, pair.paths());
    if (now_ < sums.stale_at) return prices;
    sums.stale_at = now_ + kFreshFor;
    for (int path = 0; path < pair.paths(); ++path) {
      float sum = 0;
      for (const LinkId link : pair.links(path)) sum += of_link_[link];
      prices[path] = sum;
    }
    return prices;
  }

 private:
  static constexpr float kLeast = 0.02F;       // the price on an empty link
  static constexpr float kSmoothing = 0.002F;  // the weight of the latest iteration
  static constexpr int kFreshFor = 90;         // iterations for which a path's sum is kept

  // One pair's range of of_path_.
  struct Sums {
    std::size_t first = 0;
    int count = 0;
    int room = 0;
    int stale_at = 0;  // an iteration
  };

  // A range that outgrows its room moves to the end.
  void resize(Sums& sums, int count) {
    if (count > sums.room) {
      sums.first = of_path_.size();
      sums.room = count;
      of_path_.resize(sums.first + count);
    }
    sums.count = count;
    sums.stale_at = 0;
  }

  void lay_out(const Connections& all) {
    nodes_ = all.nodes();
    of_link_.assign(all.links(), kLeast);
    sums_.resize(static_cast<std::size_t>(nodes_) * nodes_);
  }

  int nodes_ = 0;
  int now_ = 0;
  std::vector<float> of_link_;
  std::vector<float> of_path_;
  std::vector<Sums> sums_;
};

}  // namespace eonsim
