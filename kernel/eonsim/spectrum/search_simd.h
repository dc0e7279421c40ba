// First-fit over a pair's candidates (see simd/lanes.h).
//
// Most searches fail, for the same reason as one iteration before: a few links, which many candidates share, have
// no gap in common. So a failure is boiled down to those links, and the next search tests them first.
#pragma once

#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

template <int kParts, bool kCounted>
class BlockSearch {
 public:
  static Fit run(Rows rows, const SearchTables& tables, std::uint32_t path, int count, Mbps rate, Obstacle* obstacles) {
    const std::uint32_t all = ~0U >> (32 - count);
    std::uint32_t open = all;
    std::uint32_t useful = 0;  // places of the obstacles that held
    int known = 0;
    for (; known < tables.obstacles_per_block && obstacles[known].covers != 0; ++known) {
      const Obstacle& obstacle = obstacles[known];
      if (rate <= obstacle.floor || (obstacle.covers & open) == 0) continue;
      if constexpr (kCounted) ++tables.counts->obstacles_tested;
      if (!blocks(rows, obstacle.links, obstacle.count, obstacle.width)) continue;
      open &= ~obstacle.covers;
      useful |= 1U << known;
      if (open == 0) {
        if constexpr (kCounted) tables.counts->paths_pruned += count;
        return {-1, 0};
      }
    }
    return search_open(rows, tables, path, count, rate, obstacles, open, useful);
  }

 private:
  static bool blocks(Rows rows, const LinkId* links, int count, int width) {
    Row<kParts> row(rows, links, 3);
    for (int k = 3; k < count; ++k) row.meet(links[k]);
    return !row.starts_of(width).any();
  }

  [[gnu::noinline]] static Fit search_open(Rows rows, const SearchTables& tables, std::uint32_t path, int count,
                                           Mbps rate, Obstacle* obstacles, std::uint32_t open, std::uint32_t useful) {
    Fit fit = {-1, 0};
    int searched = 0;
    while (open != 0) {
      const int position = __builtin_ctz(open);
      open &= open - 1;
      const int width = tables.formats[tables.format_of_path[path + position]].width(rate, tables.guard);
      if (width > tables.slices) continue;
      const std::uint32_t hop = tables.first_hop_of_path[path + position];
      const int hops = static_cast<int>(tables.first_hop_of_path[path + position + 1] - hop);
      ++searched;
      if (const int first = Row<kParts>::first_fit(rows, tables.link_of_hop + hop, hops, width); first >= 0) {
        fit = {position, first};
        break;
      }
      Obstacle found;
      if (!explain(rows, tables, path, position, width, open, found)) continue;
      if constexpr (kCounted) ++tables.counts->obstacles_learnt;
      open &= ~found.covers;
      // It takes the first place whose obstacle was of no use in this search.
      const int place = __builtin_ctz(~useful);
      if (place == tables.obstacles_per_block) continue;
      obstacles[place] = found;
      useful |= 1U << place;
    }
    if constexpr (kCounted) {
      tables.counts->paths_searched += searched;
      tables.counts->paths_pruned += (fit.position < 0 ? count : fit.position + 1) - searched;
    }
    return fit;
  }

  // Finds a few of a failed candidate's links that block it by themselves, and that many `open` candidates share.
  static bool explain(Rows rows, const SearchTables& tables, std::uint32_t path, int position, int width,
                      std::uint32_t open, Obstacle& found) {
    constexpr int kMaxHops = 64;
    const std::uint32_t first_hop = tables.first_hop_of_path[path + position];
    const int hops = static_cast<int>(tables.first_hop_of_path[path + position + 1] - first_hop);
    if (hops > kMaxHops) return false;
    const LinkId* links = tables.link_of_hop + first_hop;
    const std::uint32_t* sharers = tables.sharers_of_hop + first_hop;
    // What blocks even the narrowest channel will serve for every rate.
    if (width > tables.narrowest && !Row<kParts>(rows, links, hops).starts_of(tables.narrowest).any()) {
      width = tables.narrowest;
    }

    // Hop numbers under their link's popularity, most shared first.
    int order[kMaxHops];
    for (int hop = 0; hop < hops; ++hop) {
      const int key = __builtin_popcount(sharers[hop] & open) * kMaxHops + hop;
      int place = hop;
      for (; place > 0 && order[place - 1] < key; --place) order[place] = order[place - 1];
      order[place] = key;
    }

    // Add links in that order until they block: the last one added is needed. Repeat from the needed ones.
    found.count = 0;
    found.covers = ~0U;
    for (;;) {
      Row<kParts> row(rows, found.count > 0 ? found.links[0] : links[order[0] % kMaxHops]);
      for (int k = 1; k < found.count; ++k) row.meet(found.links[k]);
      if (found.count > 0 && !Row<kParts>(row).starts_of(width).any()) break;
      if (found.count == Obstacle::kMaxLinks) return false;
      int hop = 0;
      for (int k = 0; k < hops; ++k) {
        hop = order[k] % kMaxHops;
        row.meet(links[hop]);
        if (!Row<kParts>(row).starts_of(width).any()) break;
      }
      found.links[found.count++] = links[hop];
      found.covers &= sharers[hop];
    }
    for (int k = found.count; k < 3; ++k) found.links[k] = found.links[0];

    // A candidate with a faster format may get by with a narrower channel.
    const auto floor = [&](int candidate) {
      return tables.formats[tables.format_of_path[path + candidate]].capacity(width - 1, tables.guard);
    };
    found.width = width;
    found.floor = floor(position);
    for (std::uint32_t rest = width > tables.narrowest ? found.covers : 0; rest != 0; rest &= rest - 1) {
      if (floor(__builtin_ctz(rest)) > found.floor) found.covers &= ~(1U << __builtin_ctz(rest));
    }
    return true;
  }
};

}  // namespace
}  // namespace eonsim
