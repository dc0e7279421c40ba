// The search on large networks, where link masks are too long and releases too many (see simd/lanes.h).
//
// There a search mostly fails because a few links, which many candidates share, have no gap in common. So a
// failure is boiled down to those links, and the pair's next search tests them first.
#pragma once

#include <cstdint>

#include "eonsim/flows/search/scan_simd.h"

namespace eonsim {
namespace {

template <int kParts>
bool holds(const SpectrumPlanes& rows, const Obstacle& obstacle) {
  return !BitRow<kParts>(rows.starts(), obstacle.links, Obstacle::kLinks).any();
}

// Finds a few of a path's links that block it by themselves. It covers nothing if there are no such few.
template <int kParts>
Obstacle explain(const SpectrumPlanes& rows, const SearchTables& tables, std::uint32_t path, std::uint32_t open) {
  const std::uint32_t* first_hop = tables.first_hop_of_path + path;
  const int hops = static_cast<int>(first_hop[1] - first_hop[0]);
  const LinkId* links = tables.link_of_hop + first_hop[0];
  const std::uint32_t* sharers = tables.sharers_of_hop + first_hop[0];
  Obstacle found = {~0U, {}};
  auto needed = BitRow<kParts>::range(rows.starts(), 0, tables.slices);
  for (int count = 0; count < Obstacle::kLinks; ++count) {
    // Of the links that complete the block, the one that most open candidates share. If none does, the first at
    // which the path's beginning blocks: that beginning cannot do without it.
    int chosen = -1;
    int most = -1;
    auto beginning = needed;
    for (int hop = 0; hop < hops; ++hop) {
      auto with = needed;
      with.intersect(links[hop]);
      beginning.intersect(links[hop]);
      const int shared = with.any() ? -1 : __builtin_popcount(sharers[hop] & found.covers & open);
      if (shared > most || (chosen < 0 && !beginning.any())) {
        chosen = hop;
        most = shared;
      }
    }
    if (chosen < 0) break;
    for (int k = count; k < Obstacle::kLinks; ++k) found.links[k] = links[chosen];
    found.covers &= sharers[chosen];
    if (most >= 0) return found;
    needed.intersect(links[chosen]);
  }
  return {0, {}};
}

template <int kParts, bool kCounted>
Fit search_past_obstacles(const SpectrumPlanes& rows, const SearchTables& tables, Mbps rate, Obstacles& known) {
  const Block block = known.block;
  Obstacle* const obstacles = known.list;
  std::uint32_t open = ~0U >> (32 - block.count);
  int kept = 0;
  for (int k = 0; k < Obstacles::kMost && obstacles[k].covers != 0; ++k) {
    if constexpr (kCounted) ++tables.counts->hints_tested;
    if ((obstacles[k].covers & open) == 0 || !holds<kParts>(rows, obstacles[k])) continue;
    open &= ~obstacles[k].covers;
    if (kept++ != k) obstacles[kept - 1] = obstacles[k];
  }
  const Fit fit = open == 0 && !kCounted ? Fit{-1}
                                         : scan<kParts, kCounted, false>(rows, tables, block, rate, open,
                                                                         [](int /*position*/, Mbps /*ceiling*/) {});
  if (fit.position < 0 && open != 0 && kept < Obstacles::kMost) {
    obstacles[kept] = explain<kParts>(rows, tables, block.path + __builtin_ctz(open), open);
    kept += obstacles[kept].covers != 0 ? 1 : 0;
  }
  if (kept < Obstacles::kMost && obstacles[kept].covers != 0) obstacles[kept].covers = 0;
  return fit;
}

}  // namespace
}  // namespace eonsim
