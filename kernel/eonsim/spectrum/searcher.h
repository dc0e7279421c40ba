#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "eonsim/network/paths.h"
#include "eonsim/plugins.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// The paper's search(b). What it remembers of failed searches makes it faster and never changes an answer, so it
// is no part of a run's state.
class Searcher {
 public:
  // Counts its work into `counts`, if given.
  explicit Searcher(const PathSet& paths, SearchCounts* counts = nullptr);
  Searcher(const Searcher&) = delete;
  Searcher& operator=(const Searcher&) = delete;

  // Searches are of this spectrum from now on. It may change between them, but not be assigned to.
  void follow(const Spectrum& spectrum);

  std::optional<Channel> search(int pair, Mbps rate) {
    const std::uint32_t first = paths_.first_path_of_pair[pair];
    const int count = paths_.count(pair);
    for (int skipped = 0, number = pair * blocks_per_pair_; skipped < count; skipped += kBlock, ++number) {
      const Block block = {first + skipped, std::min(kBlock, count - skipped)};
      const Fit fit = tables_.mask_words > 0 ? under_ceilings_(rows_, tables_, block, rate, ceilings_of(number))
                                             : past_obstacles_(rows_, tables_, block, rate, obstacles_of(number));
      if (fit.position < 0) continue;
      const int path = skipped + fit.position;
      return Channel{path, fit.first, paths_.modulation(first + path).width(rate, tables_.guard)};
    }
    return std::nullopt;
  }

 private:
  // Further behind than this, searching afresh is cheaper than catching up.
  static constexpr unsigned kLongestCatchUp = 24;

  Ceilings& ceilings_of(int block) {
    Ceilings& known = ceilings_[block];
    const std::uint64_t releases = spectrum_->releases();
    if (known.valid == 0 || releases - known.releases > kLongestCatchUp) known = {releases, 0};
    tables_.releases = releases;
    if (known.releases != releases && opened_ != releases) find_openings();
    return known;
  }

  // Places are handed out at a block's first search, so those in use lie close together.
  Obstacle* obstacles_of(int block) {
    if (place_of_block_[block] < 0) [[unlikely]] {
      place_of_block_[block] = static_cast<int>(obstacles_.size());
      obstacles_.resize(obstacles_.size() + kObstaclesPerBlock);
    }
    return &obstacles_[place_of_block_[block]];
  }

  void find_openings();

  const PathSet& paths_;
  const Spectrum* spectrum_ = nullptr;
  Rows rows_{};
  SearchTables tables_;
  int blocks_per_pair_;
  std::remove_extent_t<decltype(RowKernels::search_under_ceilings)> under_ceilings_ = nullptr;
  std::remove_extent_t<decltype(RowKernels::search_past_obstacles)> past_obstacles_ = nullptr;

  std::vector<Ceilings> ceilings_;
  std::vector<Mbps> ceiling_of_path_;
  std::array<Opening, kRememberedReleases> openings_{};
  std::uint64_t opened_ = 0;  // releases whose openings are found

  std::vector<int> place_of_block_;
  Aligned<Obstacle> obstacles_;
};

}  // namespace eonsim
