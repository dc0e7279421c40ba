// The free slices of any path of a PathSet (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/path_rows.h"
#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

// A row's words, with room for a word of zeros on either side.
using RowWords = std::uint64_t[kMaxRow / 64 + 2];

template <int kParts>
BitRow<kParts> free_on(const PathRows& all, std::uint32_t path) {
  if (all.rows_of_path != nullptr && all.rows_of_path[path].hops <= RowsOfPath::kHops)
    return {all.rows.free(), all.rows_of_path[path]};
  const std::uint32_t* hops = all.first_hop_of_path + path;
  return {all.rows.free(), all.link_of_hop + hops[0], static_cast<int>(hops[1] - hops[0])};
}

// The set bits from `first` on. A word of zeros follows the row.
inline int run_from(const std::uint64_t* bits, unsigned first) {
  for (unsigned next = first;; next += 63) {
    const std::uint64_t window = bits[next / 64] >> next % 64 | bits[next / 64 + 1] << 1 << (63 - next % 64);
    const int run = __builtin_ctzll(~window | std::uint64_t{1} << 63);
    if (run < 63) return static_cast<int>(next - first) + run;
  }
}

// Calls `visit` with the lowest and the highest bit of each run of set bits. A word of zeros follows the row.
template <class Visit>
void for_each_run(const std::uint64_t* bits, int words, const Visit& visit) {
  std::uint64_t below = 0;
  for (int word = 0; word < words; below = bits[word++] >> 63) {
    for (std::uint64_t firsts = bits[word] & ~(bits[word] << 1 | below); firsts != 0; firsts &= firsts - 1) {
      const int first = 64 * word + __builtin_ctzll(firsts);
      visit(first, first + run_from(bits, first) - 1);
    }
  }
}

}  // namespace
}  // namespace eonsim
