// The kernel of mscl for small networks and wide requests (see mscl.h and simd/lanes.h).
//
// A channel destroys the windows that hold its first slice, and those that start at any of its others. Each route has a
// row with both numbers for every slice. The sum of the rows of the routes that share a link with a path gives the
// losses of all channels in a gap at once.
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/mscl_batch.h"
#include "eonsim/requests/heuristics/watch_simd.h"

namespace eonsim {
namespace {

class SliceLaneSearch {
 public:
  explicit SliceLaneSearch(const MsclBySliceBatch& batch) : callers_paths_(batch.candidates.paths), batch_(batch) {}

  Choice place() {
    for_each_changed_link(batch_.seen, batch_.candidates.paths.plane, [&](int link) { follow_link(link); });
    for (int rank = 0; rank < batch_.candidates.count; ++rank) search(rank);
    return best_;
  }

 private:
  using Counts = Batch<std::int32_t>;
  static constexpr int kCountLanes = kLanes<std::int32_t>;
  static constexpr int kLowBits = MsclBySliceBatch::kLowBits;
  static constexpr std::int32_t kLaneNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

  struct Candidate {
    int rank;
    int width;
    bool counts_itself;  // if it is not among the routes
    int listed = -1;     // the routes that share a link with it, once they are known
  };

  int slices() const { return batch_.candidates.paths.slices; }
  std::int32_t* runs_up_to(std::ptrdiff_t link) const { return batch_.runs + 2 * link * batch_.stride; }
  std::int32_t* runs_from(std::ptrdiff_t link) const { return runs_up_to(link) + batch_.stride; }
  const std::uint64_t* routes_on(std::ptrdiff_t link) const {
    return batch_.routes_of_link + link * batch_.route_words;
  }

  // Any of `up_to` beginnings goes with any of `from` ends, but for a triangle of windows that would be too wide.
  Counts windows_holding(Counts up_to, Counts from) const {
    const Counts excess = max(up_to + from - Counts(batch_.widest + 1), Counts(0));
    return up_to * from - ((excess * (excess + Counts(1))) >> 1);
  }

  // A change reaches as far as the free slices beside it, and no further than the widest window.
  void follow_link(int link) const {
    const Plane plane = batch_.candidates.paths.plane;
    const std::uint64_t* row = plane.bits + std::ptrdiff_t{link} * plane.stride;
    std::uint64_t* copy = batch_.seen.free_slices_of_link + std::ptrdiff_t{link} * plane.stride;
    int lowest = kMaxRow;
    int highest = 0;
    for (int word = 0; word < batch_.seen.words; ++word) {
      const std::uint64_t differs = row[word] ^ copy[word];
      copy[word] = row[word];
      lowest = min_of(lowest, differs != 0 ? 64 * word + __builtin_ctzll(differs) : kMaxRow);
      highest = differs != 0 ? 64 * word + 63 - __builtin_clzll(differs) : highest;
    }
    const int free_below = lowest > 0 ? runs_up_to(link)[lowest - 1] : 0;
    const int free_above = runs_from(link)[highest + 1];
    const int begin = lowest - min_of(free_below, batch_.widest - 1);
    const int past = highest + 1 + min_of(free_above, batch_.widest - 1);

    // The mask is all ones for a free slice. A branch on that would be mispredicted.
    const auto longer = [&](int run, int slice) {
      return min_of(run + 1, batch_.widest) & -static_cast<int>(row[slice >> 6] >> (slice & 63) & 1);
    };
    int run = free_below;
    for (int slice = lowest; slice < past; ++slice) {
      run = longer(run, slice);
      runs_up_to(link)[slice] = run;
    }
    run = free_above;
    for (int slice = highest; slice >= begin; --slice) {
      run = longer(run, slice);
      runs_from(link)[slice] = run;
    }
    for (int word = 0; word < batch_.route_words; ++word)
      for_each_bit(routes_on(link)[word], [&](int bit) { count_windows(64 * word + bit, begin, past); });
  }

  void count_windows(int route, int begin, int past) const {
    const Hops hops(batch_.candidates.paths, batch_.path_of_route[route]);
    const Counts pairs(batch_.pairs_of_route[route]);
    std::int32_t* windows = batch_.windows + std::ptrdiff_t{route} * batch_.stride;
    for (int slice = begin / kCountLanes * kCountLanes; slice < past; slice += kCountLanes) {
      Counts up_to(batch_.widest);
      Counts from(batch_.widest);
      for (const LinkId link : hops) {
        up_to = min(up_to, load(runs_up_to(link) + slice));
        from = min(from, load(runs_from(link) + slice));
      }
      store(windows + slice, pairs * ((windows_holding(up_to, from) << kLowBits) + from));
    }
  }

  // A route that lies within the path loses at least as much as the path does, and that is least at a gap's edge.
  void search(int rank) {
    const CandidateBatch& candidates = batch_.candidates;
    const bool is_detour = batch_.routes_within == nullptr;
    Candidate candidate = {.rank = rank, .width = width_on(candidates, rank), .counts_itself = rank > 0 || is_detour};
    const std::int64_t within = (candidate.counts_itself ? 1 : 0) + (is_detour ? 0 : batch_.routes_within[rank]);
    const auto is_hopeless = [&](int gap) {
      return within * (batch_.capacity[gap] - batch_.capacity[gap - candidate.width]) >= least_;
    };
    if (candidate.width > slices() || is_hopeless(candidate.width)) return;
    RowWords starts;
    if (!batch_.kernels.find_starts(callers_paths_, candidates.first_path + rank, candidate.width, starts)) return;
    for_each_run(starts, batch_.seen.words, [&](int lowest, int highest) {
      const int gap = highest - lowest + candidate.width;
      if (is_hopeless(gap)) return;
      if (candidate.listed < 0) candidate.listed = list_sharing({candidates.paths, candidates.first_path + rank});
      weigh_gap(candidate, lowest, gap);
    });
  }

  // Lists the offsets of the rows of the routes that cross any of the links, and returns their number.
  int list_sharing(Hops hops) const {
    int listed = 0;
    for (int word = 0; word < batch_.route_words; ++word) {
      std::uint64_t routes = 0;
      for (const LinkId link : hops) routes |= routes_on(link)[word];
      for_each_bit(routes, [&](int bit) { batch_.listed[listed++] = (64 * word + bit) * batch_.stride; });
    }
    return listed;
  }

  void weigh_gap(const Candidate& candidate, int first, int gap) {
    std::int32_t holding[kMaxRow + kCountLanes];
    std::int32_t starting[kMaxRow + kCountLanes];
    const Counts own_widest(candidate.counts_itself ? batch_.widest : 0);
    for (int k = 0; k < gap; k += kCountLanes) {
      const Counts place = load(kLaneNumbers) + Counts(k);
      Counts start_here = min(Counts(gap) - place, own_widest);
      Counts hold = windows_holding(min(place + Counts(1), own_widest), start_here);
      const std::int32_t* windows = batch_.windows + first + k;
      for (int route = 0; route < candidate.listed;) {
        Counts both(0);
        const int past = min_of(route + batch_.summable, candidate.listed);
#pragma GCC unroll 4
        for (; route < past; ++route) both += load(windows + batch_.listed[route]);
        hold += both >> kLowBits;
        start_here += both & Counts((1 << kLowBits) - 1);
      }
      store(holding + k, hold);
      store(starting + k, start_here);
    }
    std::int64_t inside = 0;  // the windows that start in the channel, above its first slice
    for (int k = 0; k < candidate.width - 1; ++k) inside += starting[k];
    for (int k = 0; k <= gap - candidate.width; ++k) {
      inside += starting[k + candidate.width - 1] - starting[k];
      if (holding[k] + inside >= least_) continue;
      least_ = holding[k] + inside;
      best_ = {.rank = candidate.rank, .first = first + k, .width = candidate.width};
    }
  }

  const PathRows& callers_paths_;  // for calls that are not inlined, so that the address of the copy never gets out
  const MsclBySliceBatch batch_;   // a copy that the stores cannot alias
  Choice best_;
  std::int64_t least_ = INT64_MAX;
};

[[gnu::flatten]] inline Choice place_by_slice_lanes(const MsclBySliceBatch& batch) {
  return SliceLaneSearch(batch).place();
}

}  // namespace
}  // namespace eonsim
