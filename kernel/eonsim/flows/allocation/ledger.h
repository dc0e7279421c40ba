// The ledger records every pair's flow and light-paths in a run of the paper's model. What the vector pass needs lies
// in arrays by pair, apart from the light-paths themselves.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "eonsim/flows/allocation/pair_batch.h"
#include "eonsim/network/paths.h"
#include "eonsim/plugins.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// What operators pay for. The first three add up over the run; the others are in use now.
struct Activity {
  std::int64_t setups = 0;
  std::int64_t moves = 0;
  std::int64_t resizes = 0;
  std::int64_t transponders = 0;
  std::int64_t regenerators = 0;
};

// All light-paths of a run, and the spectrum that they take. A plain value: copying it forks the allocation.
//
// Most changes of flow stay within a pair's light-paths. settle() books those in per-pair arrays only, so the
// light-paths' own records are brought up to date when an open pair's are first looked at.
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

  // This iteration's flows, in a traffic frame's layout.
  std::span<Mbps> frame() { return frame_; }
  Mbps flow(int pair) const { return frame_[pair]; }
  Mbps carried(int pair) const { return carried_[pair]; }
  PairTotals settle(const Kernels& kernels, Mbps peak, int* unsettled);
  // For a pair that is not open.
  bool is_full(int pair) const { return (room_[pair] | (linked_[pair] ^ INT32_MAX)) == 0; }

  // Over all light-paths; 0 unless the paths are rated by noise.
  double mean_gsnr_db() const;

  void open(int pair);
  void close(int pair) {
    if (std::exchange(shelves_[pair].access, Access::kClosed) == Access::kCurrent) summarise(pair);
  }

  // The rest needs the pair open, and trusts its arguments.
  std::span<Lightpath> lightpaths(int pair) {
    if (shelves_[pair].access != Access::kCurrent) update(pair);
    return {arena_.data() + shelves_[pair].start, shelves_[pair].count};
  }
  // True only if no light-path has spare capacity. It spares a blocked pair any look at its light-paths.
  bool known_full(int pair) const { return shelves_[pair].access == Access::kOpen && is_full(pair); }
  void carry(int pair, Lightpath& lightpath, Mbps more) {
    lightpath.carried += more;
    carried_[pair] += more;
  }
  void add(int pair, const Lightpath& lightpath);
  void remove(int pair, int index);
  void reshape(int pair, int index, const Channel& channel, Mbps capacity);
  // Brings the carried rate down to the flow, newest light-path first.
  void lower(int pair);

 private:
  enum class Access : std::uint16_t { kClosed, kOpen, kCurrent };

  // A pair's light-paths lie side by side in the arena, oldest first.
  struct Shelf {
    std::uint32_t start = 0;
    std::uint32_t count = 0;
    std::uint32_t roomy = 0;      // the light-path that room_ speaks of
    std::uint16_t doublings = 0;  // it has space for 2^doublings / 2
    Access access = Access::kClosed;
  };
  static_assert(sizeof(Shelf) == 16);  // four to a cache line

  void update(int pair);
  void summarise(int pair);
  void occupy(int pair, const Channel& channel, int sign);

  const PathSet* paths_;
  Spectrum spectrum_;
  Activity activity_;
  Aligned<Mbps> frame_;
  Aligned<Mbps> carried_;  // these four are a PairBatch
  Aligned<Mbps> room_;
  Aligned<Mbps> newest_;
  Aligned<Mbps> linked_;
  std::vector<Shelf> shelves_;
  std::vector<Lightpath> arena_;
};

}  // namespace eonsim
