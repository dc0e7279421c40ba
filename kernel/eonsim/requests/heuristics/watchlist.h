// A run's view of the spectrum route by route, for mscl and adaptive (see watch_batch.h). It learns of changes from the
// spectrum itself, and so may be asked at any time.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "eonsim/requests/heuristics/watch_batch.h"
#include "eonsim/requests/world.h"
#include "eonsim/support/aligned.h"

namespace eonsim {

// Which route has which bit. It never changes, so forks share it.
struct RouteLanes {
  // Makes room for so many lanes, in whole blocks.
  RouteLanes(int links, int lanes);

  // Lets the bit stand for a route over these links.
  void add(int bit, std::span<const LinkId> links, bool is_tolerant = false);
  bool is_watched(int link) const { return routes_of_link[link] > 0; }

  int blocks;
  int quads;
  Aligned<Quad> lanes_of_link;
  Aligned<Quad> tolerant_lanes;
  std::vector<std::uint64_t> watched_links;
  std::vector<int> routes_of_link;
};

inline void set_bit(Quad* row, int bit) { row[bit / 32] |= Quad{1} << bit % 32; }

class Watchlist {
 public:
  // A channel's row has so many bytes for each lane.
  Watchlist(const RequestWorld& world, std::shared_ptr<const RouteLanes> lanes, int bytes_per_lane);

  const RouteLanes& lanes() const { return *lanes_; }
  // The kernels work everything out anew, for windows up to this wide.
  void start_over(int widest_window);
  WatchBatch batch(const Request& request);

 private:
  // The rows of channels. A copy starts empty, so that a fork costs little, and the memory of a row is touched only
  // when it is first made.
  class RowCache {
   public:
    RowCache(std::size_t row_bytes, int slices);
    RowCache(const RowCache& other) : row_bytes_(other.row_bytes_), count_(other.count_) {}
    RowCache& operator=(const RowCache&) = delete;
    ~RowCache();

    void lend_to(WatchBatch& batch);

   private:
    std::size_t row_bytes_;
    std::size_t count_;
    std::vector<ChannelRow> rows_;
    std::uint8_t* numbers_ = nullptr;
  };

  std::shared_ptr<const RouteLanes> lanes_;
  CandidateKernels kernels_;
  int links_;
  int slices_;
  int words_;
  int reach_ = 0;
  std::int64_t clock_ = 0;
  Aligned<std::uint64_t> free_slices_of_link_;
  std::vector<std::uint64_t> free_links_of_slice_;
  Aligned<Quad> free_lanes_of_slice_;
  std::vector<std::uint64_t> changed_;
  std::vector<std::uint64_t> taken_;
  std::vector<std::int64_t> changed_near_at_;
  RowCache cache_;
  Aligned<Quad> sharing_;
  std::vector<std::uint32_t> listed_links_;
};

}  // namespace eonsim
