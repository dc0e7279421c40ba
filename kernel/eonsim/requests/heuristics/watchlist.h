// What mscl and adaptive have in common: both weigh a channel by what it takes from other pairs' first candidates.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "eonsim/requests/heuristics/watch_batch.h"
#include "eonsim/requests/world.h"
#include "eonsim/requests/request_access.h"

namespace eonsim {

// The first few candidates of every pair, called routes. Pairs whose routes cross the same links form one group.
struct Routebook {
  // Refuses, in the heuristic's name, if its `bytes_per_route` would add up to too much.
  Routebook(const PathSet& paths, int per_group, const char* heuristic, std::size_t bytes_per_route);

  int groups() const { return static_cast<int>(pairs_in_group.size()); }
  int routes() const { return static_cast<int>(path_of_route.size()); }

  std::vector<int> group_of_pair;  // −1 without a candidate
  std::vector<int> pairs_in_group;
  std::vector<std::uint32_t> path_of_route;  // group by group; one with too few candidates repeats its last
  int mask_words = 0;
  std::vector<std::uint64_t> routes_of_link;  // a mask for each link, without the repeats
  std::vector<int> links;                     // those that a route crosses
};

// A run's own side of that. It learns of changes from the spectrum itself, and so may be asked at any time.
class Watchlist {
 public:
  Watchlist(const RequestWorld& world, int per_group, const char* heuristic, std::size_t bytes_per_route);

  const Routebook& book() const { return *book_; }
  const PathSet& paths() const { return *paths_; }
  const Kernels& kernels() const { return *kernels_; }
  int words() const { return words_; }
  WatchBatch batch(const Request& request);
  static const int* widths(const Request& request) { return request.width_of_format_; }
  int group(const Request& request) const { return book_->group_of_pair[request.pair_]; }

 private:
  std::shared_ptr<const PathSet> paths_;
  std::shared_ptr<const Routebook> book_;
  const Kernels* kernels_;
  int words_;
  std::vector<std::uint64_t> seen_;
  std::vector<std::uint64_t> sharing_;
};

}  // namespace eonsim
