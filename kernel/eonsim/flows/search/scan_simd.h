// First-fit over some of a pair's candidates (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

// Where the narrowest channel could start on a path.
template <int kParts, bool kShort>
[[gnu::always_inline]] inline BitRow<kParts> narrowest_starts(const SpectrumPlanes& rows, const SearchTables& tables,
                                                              std::uint32_t path) {
  if (kShort && (kParts == 1 || kParts == 2) && tables.short_paths[path].complete)
    return {rows.starts(), tables.short_paths[path]};
  const std::uint32_t* hop = tables.first_hop_of_path + path;
  return {rows.starts(), tables.link_of_hop + hop[0], static_cast<int>(hop[1] - hop[0])};
}

// Tries the `open` candidates in order. For each that fails, `failed` gets its position and a rate that it cannot pass.
template <int kParts, bool kCounted, bool kShort, class Failed>
inline Fit scan(const SpectrumPlanes& rows, const SearchTables& tables, Block block, Mbps rate, std::uint32_t open,
                const Failed& failed) {
  Fit fit = {-1};
  int searched = 0;
  // With many candidates their links are out of the first cache, and each failure would wait for the next one's.
  for (int k = 0; kShort && k < block.count; k += 4) __builtin_prefetch(tables.short_paths + block.path + k);
  for (; open != 0; open &= open - 1) {
    ++searched;
    const int position = __builtin_ctz(open);
    const std::uint32_t path = block.path + position;
    BitRow<kParts> row = narrowest_starts<kParts, kShort>(rows, tables, path);
    if (!row.any()) {
      failed(position, 0);
      continue;
    }
    const Modulation& format = tables.formats[kShort ? tables.short_paths[path].format : tables.format_of_path[path]];
    const int width = format.width(rate, tables.guard);
    if (width <= tables.slices && row.starts_of(width, rows.narrowest).any()) {
      fit = {position, static_cast<std::int16_t>(row.lowest()), static_cast<std::int16_t>(width)};
      break;
    }
    failed(position, (rate - 1) / format.rate * format.rate);
  }
  if constexpr (kCounted) {
    tables.counts->paths_searched += searched;
    tables.counts->paths_pruned += (fit.position < 0 ? block.count : fit.position + 1) - searched;
  }
  return fit;
}

}  // namespace
}  // namespace eonsim
