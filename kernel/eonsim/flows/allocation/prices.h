#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "eonsim/plugins.h"

namespace eonsim {

// What one slice costs on each link and path: next to nothing until a link is half full, then steeply more.
class Prices {
 public:
  // Once in every iteration.
  void update(const Connections& all) {
    if (of_link_.empty()) lay_out(all);
    now_ = all.iteration();
    for (int link = 0; link < std::ssize(of_link_); ++link) {
      const float used = 1 - static_cast<float>(all.free_slices(link)) / static_cast<float>(all.slices());
      of_link_[link] += std::max(kSmoothing, 1 / static_cast<float>(now_)) *
                        (kLeast + used * used * used * used * used - of_link_[link]);
    }
  }

  // Of each of the pair's candidates. Prices drift slowly, so the sums are kept for a while.
  std::span<const float> of_paths(const Routes& pair) {
    Sums& sums = sums_[pair.from() * nodes_ + pair.to()];
    if (sums.count != pair.paths()) {  // at first, and when a detour comes or goes
      sums = {pair.paths() > sums.room ? of_path_.size() : sums.first, pair.paths(), std::max(sums.room, pair.paths())};
      of_path_.resize(std::max(of_path_.size(), sums.first + sums.room));
    }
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
  static constexpr float kLeast = 0.02F;
  static constexpr float kSmoothing = 0.002F;
  static constexpr int kFreshFor = 90;  // iterations

  struct Sums {
    std::size_t first = 0;  // in of_path_
    int count = 0;
    int room = 0;
    int stale_at = 0;
  };

  void lay_out(const Connections& all) {
    nodes_ = all.nodes();
    of_link_.assign(all.links(), kLeast);
    sums_.resize(std::size_t{1} * nodes_ * nodes_);
  }

  int nodes_ = 0;
  int now_ = 0;
  std::vector<float> of_link_;
  std::vector<float> of_path_;
  std::vector<Sums> sums_;
};

}  // namespace eonsim
