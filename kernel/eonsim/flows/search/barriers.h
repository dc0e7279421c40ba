// A Searcher's memory on large networks. It holds the obstacles that made searches fail, and the links that are known
// to be full.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/network/paths.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// What a search remembers on a large network: each pair's obstacles. Under heavy load most of those are single full
// links, which many pairs share; a pair whose candidates all cross such links needs no search until one is released on.
class Barriers {
 public:
  explicit Barriers(const PathSet& paths);

  void follow(const Spectrum& spectrum);

  // One for each block of the pair's candidates.
  std::span<Obstacles> obstacles(int pair);
  // After a search of the pair that has just failed.
  void watch(int pair);
  bool is_barred(int pair) {
    if (is_behind()) catch_up();
    const auto& links = full_links_[pair];
    return (known_full_[links[0]] & known_full_[links[1]] & known_full_[links[2]] & known_full_[links[3]]) != 0;
  }

 private:
  bool is_behind() const { return releases_ != spectrum_->releases(); }
  void catch_up();

  const PathSet& paths_;
  const Spectrum* spectrum_ = nullptr;
  std::uint64_t releases_ = 0;
  std::vector<int> first_record_;  // a pair gets its records at its first search, so those in use lie close together
  std::vector<Obstacles> records_;
  std::vector<std::array<LinkId, 4>> full_links_;  // together they bar the pair; the last is repeated as needed
  std::vector<std::uint8_t> known_full_;           // of each link, and of one more that never is
};

}  // namespace eonsim
