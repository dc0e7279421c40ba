// The search on a large network. It remembers each pair's obstacles, which made its searches fail. Under heavy load
// most of those are single full links, which many pairs share. A pair whose candidates all cross such links is barred,
// and needs no search until there is a release on one of them.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/flows/search/search_data.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

class ObstacleSearch {
 public:
  ObstacleSearch(const PathSet& paths, Spectrum& spectrum, const Kernels& kernels, SearchCounts* counts);

  // The spectrum must be laid out as the first one.
  void follow(Spectrum& spectrum);
  // The fit's position counts from the pair's first candidate.
  Fit search(int pair, Mbps rate);
  void occupy(std::uint32_t path, int first, int width) { spectrum_->occupy(paths_.links(path), first, width); }
  void release(std::uint32_t path, int first, int width);

  // Looks for full links that bar a pair, after a search of it has failed.
  void watch(int pair);
  bool is_barred(int pair) const {
    const auto& links = full_links_of_pair_[pair];
    return (known_full_[links[0]] & known_full_[links[1]] & known_full_[links[2]] & known_full_[links[3]]) != 0;
  }

 private:
  // One for each block of the pair's candidates.
  std::span<Obstacles> obstacles(int pair);

  const PathSet& paths_;
  Spectrum* spectrum_;
  ObstacleTables tables_;
  SearchKernels kernels_;
  // A pair gets its records at its first search, so those in use lie close together.
  std::vector<int> first_record_of_pair_;
  std::vector<Obstacles> records_;
  std::vector<std::array<LinkId, 4>> full_links_of_pair_;  // together they bar it; the last is repeated as needed
  std::vector<std::uint8_t> known_full_;                   // of each link, and of one more that never is
};

}  // namespace eonsim
