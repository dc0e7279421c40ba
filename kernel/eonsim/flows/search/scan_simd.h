// The search on a network with ranked links: first-fit over a block's candidates, and the changes to the spectrum that
// keep its two filters up to date (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/flows/search/flips_simd.h"
#include "eonsim/flows/search/gap_bounds_simd.h"
#include "eonsim/flows/search/sleepers_simd.h"
#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

// The lowest start on a path, or −1. `to_starts` turns a row of free slices into the starts of the channel, and says
// whether there are any.
template <int kParts, class ToStarts>
[[gnu::always_inline]] inline int first_fit_on(const ScanTables& tables, const RankedPath& path,
                                               const ToStarts& to_starts) {
  // The busiest links nearly always decide. A shorter path repeats its first link, so that no loop has to end early.
  constexpr int kDecisiveHops = 6;
  constexpr int kUsualHops = 10;
  BitRow<kParts> free(tables.plane, path.links[0]);
#pragma GCC unroll 8
  for (int hop = 1; hop < kDecisiveHops; ++hop) free.intersect(path.links[hop]);
  BitRow<kParts> starts = free;
  if (!to_starts(starts)) return -1;
  if (path.hops <= kDecisiveHops) return starts.lowest();

#pragma GCC unroll 8
  for (int hop = kDecisiveHops; hop < kUsualHops; ++hop) free.intersect(path.links[hop]);
  if (path.hops > RankedPath::kHops) [[unlikely]] {
    for (int hop = 0; hop < path.hops; ++hop) free.intersect(tables.link_of_hop[path.first_hop + hop]);
  } else {
    for (int hop = kUsualHops; hop < path.hops; ++hop) free.intersect(path.links[hop]);
  }
  return to_starts(free) ? free.lowest() : -1;
}

template <int kParts, class ToStarts>
[[gnu::always_inline]] inline Fit scan_for_narrowest(const ScanTables& tables, const RankedPath* paths,
                                                     std::uint32_t viable, const ToStarts& to_starts) {
  for (; viable != 0; viable &= viable - 1) {
    const int position = __builtin_ctz(viable);
    const int first = first_fit_on<kParts>(tables, paths[position], to_starts);
    if (first >= 0) return {position, static_cast<std::int16_t>(first), static_cast<std::int16_t>(tables.narrowest)};
  }
  return {-1};
}

template <int kParts>
[[gnu::noinline]] Fit scan_for_rate(const SearchTables& tables, const RankedPath* paths, std::uint32_t viable,
                                    Mbps rate) {
  for (; viable != 0; viable &= viable - 1) {
    const int position = __builtin_ctz(viable);
    const int width = width_for(tables, paths[position].format, rate);
    if (width > tables.slices) continue;
    const int sampled = min_of(width, tables.sampling.reach);
    const int first = first_fit_on<kParts>(tables, paths[position], [&](BitRow<kParts>& row) {
      if (!row.template shift_within_words<Sampling::kRounds>(tables.sampling.shifts_of_width[sampled]).any())
        return false;
      return sampled == width || row.starts_of(width, sampled).any();
    });
    if (first >= 0) return {position, static_cast<std::int16_t>(first), static_cast<std::int16_t>(width)};
  }
  return {-1};
}

template <int kParts, int kBlockSize>
void prepare_block(const SearchTables& tables, BlockSearch& block) {
  const int last = tables.narrowest - 1;
  Fit fit;
  if (last >= 1 && last <= tables.plane.shortest_busy_run && last < 64) [[likely]] {
    // The narrowest channel is free if its two ends are.
    fit = scan_for_narrowest<kParts>(tables, block.paths, block.viable,
                                     [last](BitRow<kParts>& row) { return row.keep_where_also_set(last).any(); });
  } else {
    fit = scan_for_narrowest<kParts>(tables, block.paths, block.viable,
                                     [last](BitRow<kParts>& row) { return row.starts_of(last + 1).any(); });
  }
  block.narrowest = fit;
  if (fit.position < 0) {
    block.viable = 0;
    block.narrowest_serves = INT32_MAX;
    return;
  }
  block.viable &= ~0U << fit.position;
  block.narrowest_serves = tables.formats[block.paths[fit.position].format].narrowest_capacity;
  find_tightness<kBlockSize>(tables.bounds, block);
}

template <int kParts, int kBlockSize>
Fit search_block(const SearchTables& tables, BlockSearch& block, Mbps rate) {
  const std::uint32_t allowed = block.viable & candidates_with_room<kBlockSize>(tables, block, rate);
  block.allowed = allowed;
  return allowed != 0 ? scan_for_rate<kParts>(tables, block.paths, allowed, rate) : Fit{-1};
}

inline void occupy_channel(SearchTables& tables, const RankedPath& path, int first, int width) {
  flip_columns(tables.sleepers.column_of_slice + first, width, path.hot_links);
  flip_channel</*kReleased=*/false>(tables, path, first, width);
}

template <class Mask>
void release_channel(SearchTables& tables, const RankedPath& path, int first, int width) {
  std::uint64_t* columns = tables.sleepers.column_of_slice;
  // The columns are read before they are written, since a load that spans two recent stores would have to wait.
  if (tables.sleepers.sleeping_blocks > 0) {
    const std::uint64_t usable = usable_links(columns, first, width, tables.narrowest) | path.hot_links;
    wake_sleepers<Mask>(tables.sleepers, path, ~usable);
  }
  flip_columns(columns + first, width, path.hot_links);
  flip_channel</*kReleased=*/true>(tables, path, first, width);
}

}  // namespace
}  // namespace eonsim
