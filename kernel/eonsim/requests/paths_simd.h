// Finds the free slices of any path of a PathSet, and walks through their gaps. The kernels of the heuristics and of
// the observations share this (see simd/lanes.h). Drawings put slice 0 on the left.
#pragma once

#include <cstdint>

#include "eonsim/requests/path_rows.h"
#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

// A row's words, with room for a word of zeros on either side.
using RowWords = std::uint64_t[kMaxRow / 64 + 2];

// The links of a path.
struct Hops {
  Hops(const PathRows& all, std::uint32_t path)
      : first(all.link_of_hop + all.first_hop_of_path[path]), past(all.link_of_hop + all.first_hop_of_path[path + 1]) {}
  const LinkId* begin() const { return first; }
  const LinkId* end() const { return past; }

  const LinkId* first;
  const LinkId* past;
};

// The slices that are free on all links of the path. A short path takes the form that has no branch on its hops.
template <int kParts>
BitRow<kParts> free_on(const PathRows& all, std::uint32_t path) {
  if (all.rows_of_path != nullptr && all.rows_of_path[path].hops <= RowsOfPath::kHops)
    return {all.plane, all.rows_of_path[path]};
  const std::uint32_t* hops = all.first_hop_of_path + path;
  return {all.plane, all.link_of_hop + hops[0], static_cast<int>(hops[1] - hops[0])};
}

// The length of the run of set bits that begins at `first`. A word of zeros must follow the row.
//
// The window holds the 64 bits from `next` on, and its run ends at the lowest bit of its inverse:
//
//   window    1 1 1 0 1 1 0 0
//   inverse   0 0 0 1 0 0 1 1    a run of 3
//
// The inverse gets its top bit set, so that it is never zero, and so a round covers 63 bits. The upper word is shifted
// in two steps, since one shift by 64 would be undefined.
inline int run_from(const std::uint64_t* bits, unsigned first) {
  for (unsigned next = first;; next += 63) {
    const std::uint64_t window = bits[next / 64] >> next % 64 | bits[next / 64 + 1] << 1 << (63 - next % 64);
    const int run = __builtin_ctzll(~window | std::uint64_t{1} << 63);
    if (run < 63) return static_cast<int>(next - first) + run;
  }
}

// The length of the run of set bits that ends just below `past`.
inline int run_below(const std::uint64_t* bits, unsigned past) {
  int word = static_cast<int>(past / 64);
  std::uint64_t clear = ~bits[word] & ((std::uint64_t{1} << past % 64) - 1);
  while (clear == 0 && word > 0) clear = ~bits[--word];
  return static_cast<int>(past - (64 * (word + 1) - leading_zeros(clear)));
}

// Calls `visit` with the lowest and the highest bit of each run of set bits. A word of zeros must follow the row.
// A run begins at a set bit that has a clear one below it:
//
//   bits      0 1 1 0 1 1 1 0
//   up by 1   0 0 1 1 0 1 1 1
//   firsts    0 1 0 0 1 0 0 0
template <class Visit>
void for_each_run(const std::uint64_t* bits, int words, const Visit& visit) {
  std::uint64_t below = 0;  // the top bit of the word before
  for (int word = 0; word < words; ++word) {
    for (std::uint64_t firsts = bits[word] & ~(bits[word] << 1 | below); firsts != 0; firsts &= firsts - 1) {
      const int first = 64 * word + __builtin_ctzll(firsts);
      visit(first, first + run_from(bits, first) - 1);
    }
    below = bits[word] >> 63;
  }
}

}  // namespace
}  // namespace eonsim
