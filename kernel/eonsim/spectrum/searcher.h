#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "eonsim/network/paths.h"
#include "eonsim/plugins.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// The paper's search(b). What it remembers of failed searches makes it faster and never changes an answer, so it
// is no part of a run's state, and one searcher can serve any spectrum of the same shape.
class Searcher {
 public:
  // Counts its work into `counts`, if given.
  Searcher(const PathSet& paths, const Spectrum& shape, SearchCounts* counts = nullptr);

  std::optional<Channel> search(const Spectrum& spectrum, int pair, Mbps rate) {
    const std::uint32_t first = paths_.first_path_of_pair[pair];
    const int count = paths_.count(pair);
    Obstacle* obstacles = obstacles_of(pair);
    for (int block = 0; block < count; block += kBlock, obstacles += tables_.obstacles_per_block) {
      const Fit fit =
          search_(spectrum.rows(), tables_, first + block, std::min(kBlock, count - block), rate, obstacles);
      if (fit.position < 0) continue;
      const int path = block + fit.position;
      return Channel{path, fit.first, paths_.modulation(first + path).width(rate, tables_.guard)};
    }
    return std::nullopt;
  }

 private:
  // Places are handed out at a pair's first search, so a short run clears little memory.
  Obstacle* obstacles_of(int pair) {
    if (place_of_pair_[pair] < 0) [[unlikely]] {
      place_of_pair_[pair] = static_cast<int>(obstacles_.size());
      obstacles_.resize(obstacles_.size() + obstacles_per_pair_);
    }
    return &obstacles_[place_of_pair_[pair]];
  }

  const PathSet& paths_;
  RowKernels::Search search_;
  SearchTables tables_;
  int obstacles_per_pair_;
  std::vector<int> place_of_pair_;
  Aligned<Obstacle> obstacles_;
};

}  // namespace eonsim
