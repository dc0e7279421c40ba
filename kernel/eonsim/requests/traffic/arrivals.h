// Who arrives depends on no decision. So a run's requests are drawn, or read, a batch at a time, into one array for
// each of their values. Vector code fills those arrays, and the request loop walks through them.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "eonsim/requests/world.h"

namespace eonsim {

// Drawn requests have their time in mean gaps between arrivals, so that the mean
// holding time equals the load in Erlang. A copy goes on from the same place.
class Arrivals {
 public:
  explicit Arrivals(const RequestWorld& world) : Arrivals(world, world.seed) {}
  Arrivals(const RequestWorld& world, std::uint64_t seed) : world_(&world), seed_(seed) {}

  // Replaces the batch by the next, of at most `most` requests. It is empty after the last.
  void advance(int most);

  int size() const { return static_cast<int>(times.size()); }
  std::uint64_t seed() const { return seed_; }
  std::int64_t first_number() const { return first_; }
  // Requests before this number do not count. For a replayed file it may grow with each batch.
  std::int64_t warm_up() const { return world_->warm_up.value_or(marked_warm_up_); }
  const Demands& demands() const { return world_->is_replayed() ? replayed_ : world_->demands; }
  double departure(int k) const {
    return replayed_departures.empty() ? times[k] + holdings[k] : replayed_departures[k];
  }

  std::vector<double> times;
  std::vector<double> holdings;
  std::vector<double> replayed_departures;  // of a file only, which adds its times as decimals so that ties are kept
  std::vector<int> pairs;
  std::vector<int> demand_of;

 private:
  // A file cannot be shared, so a copy opens it again.
  struct OwnReader {
    OwnReader() = default;
    OwnReader(const OwnReader& /*other*/) {}
    OwnReader& operator=(const OwnReader&) = delete;
    std::shared_ptr<ReplayReader> reader;
  };

  void resize(std::size_t count);
  void draw(int most);
  void read(int most);

  const RequestWorld* world_;
  std::uint64_t seed_;
  std::int64_t first_ = 0;
  double time_ = 0;
  OwnReader file_;
  Demands replayed_;  // one for each request of the batch
  std::int64_t marked_warm_up_ = 0;
};

// The most slices that a request takes in any format, guard included. It reads a replayed file through.
int widest_request(const RequestWorld& world);

}  // namespace eonsim
