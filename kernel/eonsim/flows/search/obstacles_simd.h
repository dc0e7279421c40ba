// The search on large networks, where 64 hot links would say too little (see simd/lanes.h).
//
// There a search mostly fails because a few links, which many candidates share, have no gap in common. So a
// failure is boiled down to those links, and the pair's next search tests them first.
#pragma once

#include <cstdint>

#include "eonsim/flows/search/scan_simd.h"

namespace eonsim {
namespace {

template <int kParts>
bool has_room(const ScanTables& tables, BitRow<kParts> free) {
  return free.starts_of(tables.narrowest).any();
}

template <int kParts>
bool holds(const ScanTables& tables, const Obstacle& obstacle) {
  return !has_room(tables, BitRow<kParts>(tables.plane, obstacle.links, Obstacle::kLinks));
}

template <int kParts>
Fit scan_block(const ObstacleTables& tables, Block block, std::uint32_t viable, Mbps rate) {
  for (; viable != 0; viable &= viable - 1) {
    const int position = __builtin_ctz(viable);
    const std::uint32_t* hop = tables.first_hop_of_path + block.path + position;
    BitRow<kParts> row(tables.plane, tables.link_of_hop + hop[0], static_cast<int>(hop[1] - hop[0]));
    if (!row.starts_of(tables.narrowest).any()) continue;
    const int width = width_for(tables, tables.format_of_path[block.path + position], rate);
    if (width <= tables.slices && row.starts_of(width, tables.narrowest).any())
      return {position, static_cast<std::int16_t>(row.lowest()), static_cast<std::int16_t>(width)};
  }
  return {-1};
}

// Finds a few of a path's links that block it by themselves. It covers nothing if there are no such few.
template <int kParts>
Obstacle explain(const ObstacleTables& tables, std::uint32_t path, std::uint32_t viable) {
  const std::uint32_t* first_hop = tables.first_hop_of_path + path;
  const int hops = static_cast<int>(first_hop[1] - first_hop[0]);
  const LinkId* links = tables.link_of_hop + first_hop[0];
  const std::uint32_t* sharers = tables.sharers_of_hop + first_hop[0];
  Obstacle found = {~0U, {}};
  auto needed = BitRow<kParts>::range(tables.plane, 0, tables.slices);
  for (int count = 0; count < Obstacle::kLinks; ++count) {
    // Of the links that leave no room with those chosen so far, take the one that most viable candidates share. If
    // there is none, take the link at which the path's beginning runs out of room, since that beginning cannot do
    // without it.
    int chosen = -1;
    int most = -1;
    auto beginning = needed;
    for (int hop = 0; hop < hops; ++hop) {
      auto with = needed;
      with.intersect(links[hop]);
      beginning.intersect(links[hop]);
      const int shared = has_room(tables, with) ? -1 : __builtin_popcount(sharers[hop] & found.covers & viable);
      if (shared > most || (chosen < 0 && !has_room(tables, beginning))) {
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

template <int kParts>
Fit search_past_obstacles(const ObstacleTables& tables, Mbps rate, Obstacles& known) {
  const Block block = known.block;
  Obstacle* const obstacles = known.list;
  std::uint32_t viable = ~0U >> (32 - block.count);
  int tested = 0;
  int kept = 0;
  for (; tested < Obstacles::kMost && obstacles[tested].covers != 0; ++tested) {
    const Obstacle& obstacle = obstacles[tested];
    if ((obstacle.covers & viable) == 0 || !holds<kParts>(tables, obstacle)) continue;
    viable &= ~obstacle.covers;
    if (kept != tested) obstacles[kept] = obstacle;
    ++kept;
  }
  const Fit fit = scan_block<kParts>(tables, block, viable, rate);
  if (fit.position < 0 && viable != 0 && kept < Obstacles::kMost) {
    obstacles[kept] = explain<kParts>(tables, block.path + __builtin_ctz(viable), viable);
    if (obstacles[kept].covers != 0) ++kept;
  }
  if (kept < Obstacles::kMost && obstacles[kept].covers != 0) obstacles[kept].covers = 0;

  if (tables.counts != nullptr) {
    const int passed = fit.position < 0 ? block.count : fit.position + 1;
    const int searched = __builtin_popcount(viable << (32 - passed));
    tables.counts->filter_tests += tested;
    tables.counts->paths_searched += searched;
    tables.counts->paths_pruned += passed - searched;
  }
  return fit;
}

}  // namespace
}  // namespace eonsim
