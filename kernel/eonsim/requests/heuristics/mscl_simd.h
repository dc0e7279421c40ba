// Minimum slot continuity capacity loss: Almeida et al., Electronics Letters 49(5), 2013 (see simd/lanes.h).
// A channel destroys the windows that hold its first slice, and those that start at any of its others.
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/watch_simd.h"

namespace eonsim {
namespace {

using Counts = Batch<std::int32_t>;
inline constexpr int kCountLanes = kLanes<std::int32_t>;
inline constexpr std::int32_t kLaneNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

// Any of `up` beginnings goes with any of `on` ends, but for a triangle of windows that would be too wide.
inline Counts windows_holding(Counts up, Counts on, int widest) {
  const Counts excess = max(up + on - Counts(widest + 1), Counts(0));
  return up * on - ((excess * (excess + Counts(1))) >> 1);
}

// A change reaches no further than the widest window.
inline void recount(const MsclBatch& batch, int link, int lowest, int highest) {
  const WatchBatch& watch = batch.watch;
  const int stride = batch.stride;
  const int widest = batch.widest;
  const int begin = lowest >= widest ? lowest - widest + 1 : 0;
  const int end = highest + widest < watch.paths.slices ? highest + widest : watch.paths.slices;
  const std::uint64_t* row = link_row(watch, link);
  const auto longer = [&](int run, int slice) {
    return (run < widest ? run + 1 : run) & -static_cast<int>(row[slice >> 6] >> (slice & 63) & 1);
  };
  const auto runs_of = [&](std::ptrdiff_t one) { return batch.runs + 2 * one * stride; };
  std::int32_t* runs = runs_of(link);
  for (int slice = lowest, run = lowest > 0 ? runs[lowest - 1] : 0; slice < end; ++slice)
    runs[slice] = run = longer(run, slice);
  for (int slice = highest, run = runs[stride + highest + 1]; slice >= begin; --slice)
    runs[stride + slice] = run = longer(run, slice);

  for_each_bit(routes_on(watch, link), watch.mask_words, [&](int route) {
    const Hops hops(watch.paths, watch.path_of_route[route]);
    const Counts pairs(batch.pairs_of_route[route]);
    std::int32_t* windows = batch.windows + std::ptrdiff_t{route} * stride;
    for (int slice = begin / kCountLanes * kCountLanes; slice < end; slice += kCountLanes) {
      Counts up(widest);
      Counts on(widest);
      for (const LinkId hop : hops) {
        up = min(up, load(runs_of(hop) + slice));
        on = min(on, load(runs_of(hop) + stride + slice));
      }
      store(windows + slice, pairs * ((windows_holding(up, on, widest) << MsclBatch::kLowBits) + on));
    }
  });
}

// Calls `visit` with each start of a gap, and the windows that a channel there destroys on the listed routes.
template <class Visit>
void weigh_gap(const MsclBatch& batch, int listed, bool own_too, int first, int gap, int width, const Visit& visit) {
  std::int32_t sums[2][kMaxRow + kCountLanes];
  auto& [holding, starting] = sums;
  const Counts most(own_too ? batch.widest : 0);
  for (int k = 0; k < gap; k += kCountLanes) {
    const Counts place = load(kLaneNumbers) + Counts(k);
    Counts on = min(Counts(gap) - place, most);
    Counts held = windows_holding(min(place + Counts(1), most), on, batch.widest);
    const std::int32_t* windows = batch.windows + first + k;
    for (int n = 0; n < listed;) {
      Counts both(0);
      const int end = n + batch.summable < listed ? n + batch.summable : listed;
#pragma GCC unroll 4
      for (; n < end; ++n) both += load(windows + batch.listed[n]);
      held += both >> MsclBatch::kLowBits;
      on += both & Counts((1 << MsclBatch::kLowBits) - 1);
    }
    store(holding + k, held);
    store(starting + k, on);
  }
  std::int64_t inside = 0;
  for (int k = 0; k < width - 1; ++k) inside += starting[k];
  for (int k = 0; k <= gap - width; ++k) {
    inside += starting[k + width - 1] - starting[k];
    visit(first + k, holding[k] + inside);
  }
}

template <int kParts>
[[gnu::flatten]] Choice place_by_mscl(const MsclBatch& shared) {
  const MsclBatch batch = shared;  // a copy that the stores cannot alias
  const WatchBatch& watch = batch.watch;
  for_each_change<kParts>(watch, [&](int link, int lowest, int highest) { recount(batch, link, lowest, highest); });

  Choice best;
  std::int64_t least = INT64_MAX;
  for (int rank = 0; rank < watch.candidates; ++rank) {
    // A route that lies within the path loses at least as much as the path does, and that is least at a gap's edge.
    const int width = watch.widths[watch.formats[rank]];
    const bool own_too = rank > 0 || batch.is_detour;  // a first candidate is among the routes
    const std::int64_t within =
        (batch.is_detour ? 0 : batch.routes_within[watch.first_path + rank]) + (own_too ? 1 : 0);
    const auto is_hopeless = [&](int gap) {
      return within * (batch.capacity[gap] - batch.capacity[gap - width]) >= least;
    };
    RowWords starts;
    if (width > watch.paths.slices || is_hopeless(width) || !find_starts<kParts>(watch, rank, width, starts)) continue;
    int listed = -1;
    for_each_run(starts, words_of<kParts>(watch), [&](int first, int last) {
      if (is_hopeless(last - first + width)) return;
      if (listed < 0) {
        find_sharing(watch, {watch.paths, watch.first_path + rank});
        listed = 0;
        for_each_bit(watch.sharing, watch.mask_words,
                     [&](int route) { batch.listed[listed++] = route * batch.stride; });
      }
      weigh_gap(batch, listed, own_too, first, last - first + width, width, [&](int start, std::int64_t loss) {
        if (loss >= least) return;
        least = loss;
        best = {rank, start, width};
      });
    });
  }
  return best;
}

}  // namespace
}  // namespace eonsim
