// The ledger records every pair's flow and light-paths in a run of the paper's model, beside the spectrum.
//
// Most changes of flow are taken up by a pair's newest light-path, or are rejected, and nothing else happens. The
// engine does not book those one by one: it lets a pair catch up when the pair is next looked at, and all pairs when
// the run is read or forked.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/network/paths.h"
#include "eonsim/plugins.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// What operators pay for. The first four add up over the run; the others are in use now.
struct Activity {
  std::int64_t setups = 0;
  std::int64_t moves = 0;
  std::int64_t resizes = 0;
  std::int64_t preemptions = 0;
  std::int64_t transponders = 0;
  std::int64_t regenerators = 0;
};

// The flows from `low` to `high`.
struct FlowRange {
  Mbps low;
  std::int64_t high;
};

// A plain value: copying it forks the allocation. It trusts its arguments. Whoever adds, removes or reshapes a
// light-path must also change the spectrum.
class Ledger {
 public:
  Ledger(const PathSet& paths, Spectrum spectrum);

  const PathSet& paths() const { return *paths_; }
  const Spectrum& spectrum() const { return spectrum_; }
  Spectrum& spectrum() { return spectrum_; }
  // They must have the same candidates for every pair that has a light-path.
  void set_paths(const PathSet& paths) { paths_ = &paths; }
  Activity& activity() { return activity_; }
  const Activity& activity() const { return activity_; }
  // Over all light-paths; 0 unless the paths are rated by noise.
  double mean_gsnr_db() const;

  Mbps flow(int pair) const { return shelves_[pair].flow; }
  Mbps carried(int pair) const { return shelves_[pair].carried; }
  Mbps missing(int pair) const { return flow(pair) - carried(pair); }
  std::int64_t spare(int pair) const { return shelves_[pair].capacity - carried(pair); }
  // Oldest first.
  std::span<const Lightpath> lightpaths(int pair) const {
    return {&arena_[0] + shelves_[pair].start, shelves_[pair].count};
  }

  // The flows that catch_up() can book for a pair that is carried in full. If an older light-path has room, it would
  // take a rise and the newest a fall. The outcome would then depend on every step, so the range is one flow wide.
  FlowRange quiet_range(int pair) const {
    const Shelf& shelf = shelves_[pair];
    assert(shelf.carried == shelf.flow);
    const Lightpath& newest = arena_[shelf.start + shelf.count - 1];
    if (shelf.count == 0 || newest.capacity - newest.carried != spare(pair)) return {shelf.flow, shelf.flow};
    return {.low = shelf.carried - newest.carried + 1, .high = shelf.capacity};
  }
  // For a pair whose flow has stayed within its quiet range, or that has stayed blocked.
  void catch_up(int pair, Mbps flow) {
    Shelf& shelf = shelves_[pair];
    // A pair that an allocator has opened ahead of its turn has its new flow already, and may still carry more.
    assert(flow == shelf.flow || shelf.carried == shelf.flow || shelf.carried <= flow);
    // A branch on whether the pair is blocked would often be mispredicted.
    const Mbps change = (flow - shelf.flow) * static_cast<int>(shelf.carried == shelf.flow);
    arena_[shelf.start + shelf.count - 1].carried += change;
    shelf.carried += change;
    shelf.flow = flow;
    assert(shelf.carried <= shelf.capacity && (shelf.count > 0 || change == 0));
  }
  // Leaves it to the caller to carry a rise, or to take off a fall.
  void set_flow(int pair, Mbps flow) { shelves_[pair].flow = flow; }

  // A pair is open while an allocator has a Connection to it.
  void open(int pair);
  void close(int pair) { shelves_[pair].is_open = false; }
  bool is_open(int pair) const { return shelves_[pair].is_open; }

  void carry(int pair, int index, Mbps more) {
    arena_[shelves_[pair].start + index].carried += more;
    shelves_[pair].carried += more;
  }
  // Puts all that is missing on the oldest light-path that has any room, if it fits there.
  bool carry_on_oldest_with_room(int pair);
  void add(int pair, const Lightpath& lightpath);
  void remove(int pair, int index);
  void reshape(int pair, int index, const Channel& channel, Mbps capacity);

  // Only a run whose allocator pre-empts keeps track of who holds each slice. It must ask before any is taken.
  void track_holders() { holder_of_slice_.assign(std::size_t{1} * spectrum_.links() * spectrum_.slices(), kNobody); }
  bool tracks_holders() const { return !holder_of_slice_.empty(); }
  static constexpr int kNobody = -1;
  int holder(LinkId link, int slice) const { return holder_of_slice_[std::size_t{link} * spectrum_.slices() + slice]; }
  // The light-paths that an allocator has pre-empted, until the engine has seen to their pairs.
  std::vector<Occupant>& displaced() { return displaced_; }

 private:
  // A pair's light-paths lie side by side in the arena. The arena begins with a dummy, so that a pair without any has
  // something in the place of its newest.
  struct alignas(32) Shelf {
    std::uint32_t start = 1;
    std::uint32_t count = 0;
    std::uint32_t room = 0;  // for light-paths
    Mbps flow = 0;
    Mbps carried = 0;
    bool is_open = false;
    std::int64_t capacity = 0;
  };
  static_assert(sizeof(Shelf) == 32);  // two to a cache line

  void grow(Shelf& shelf);
  // Adds a light-path to the pair's and the run's sums, or takes it off for a sign of −1.
  void count(int pair, const Lightpath& lightpath, int sign);
  void set_holder(std::uint32_t path, const Channel& channel, int holder);

  const PathSet* paths_;
  Spectrum spectrum_;
  Activity activity_;
  Aligned<Shelf> shelves_;
  std::vector<Lightpath> arena_;
  std::vector<int> holder_of_slice_;  // a pair, or kNobody; by link, then by slice
  std::vector<Occupant> displaced_;
};

// Brings a pair's record up to date during an iteration, before an allocator opens a pair whose turn it is not.
class PairUpdater {
 public:
  virtual void update(int pair) = 0;

 protected:
  ~PairUpdater() = default;
};

}  // namespace eonsim
