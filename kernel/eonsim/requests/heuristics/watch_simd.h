// What the kernels of mscl and adaptive share (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/watch_batch.h"
#include "eonsim/requests/paths_simd.h"

namespace eonsim {
namespace {

// A row in a fixed number of registers has two words here.
template <int kParts>
int words_of(const WatchBatch& watch) {
  return kParts > 0 ? 2 : watch.words;
}

inline const std::uint64_t* link_row(const WatchBatch& watch, int link) {
  return watch.paths.plane.bits + std::ptrdiff_t{link} * watch.paths.plane.stride;
}

inline const std::uint64_t* routes_on(const WatchBatch& watch, int link) {
  return watch.routes_of_link + std::ptrdiff_t{link} * watch.mask_words;
}

template <class Visit>
void for_each_bit(const std::uint64_t* mask, int words, const Visit& visit) {
  for (int word = 0; word < words; ++word) {
    for (std::uint64_t bits = mask[word]; bits != 0; bits &= bits - 1) visit(64 * word + __builtin_ctzll(bits));
  }
}

// Calls `visit` with each link that has changed since the last request, and its lowest and highest changed slice.
template <int kParts, class Visit>
void for_each_change(const WatchBatch& watch, const Visit& visit) {
  for (int base = 0; base < watch.links; base += 64) {
    std::uint64_t changed = 0;  // listed first, as a branch for each link would be mispredicted
    for (int link = base; link < watch.links && link < base + 64; ++link) {
      std::uint64_t differs = 0;
      for (int word = 0; word < words_of<kParts>(watch); ++word)
        differs |= link_row(watch, link)[word] ^ watch.seen[link * words_of<kParts>(watch) + word];
      changed |= std::uint64_t{differs != 0} << link % 64;
    }
    for_each_bit(&changed, 1, [&](int bit) {
      const std::uint64_t* row = link_row(watch, base + bit);
      std::uint64_t* seen = watch.seen + std::ptrdiff_t{base + bit} * words_of<kParts>(watch);
      int lowest = kMaxRow;
      int highest = 0;
      for (int word = 0; word < words_of<kParts>(watch); ++word) {
        const std::uint64_t differs = row[word] ^ seen[word];
        seen[word] = row[word];
        const int low = differs != 0 ? 64 * word + __builtin_ctzll(differs) : kMaxRow;
        lowest = low < lowest ? low : lowest;
        highest = differs != 0 ? 64 * word + 63 - __builtin_clzll(differs) : highest;
      }
      visit(base + bit, lowest, highest);
    });
  }
}

// Fills `sharing` with the routes that cross any of the links.
inline void find_sharing(const WatchBatch& watch, Hops hops) {
  for (int word = 0; word < watch.mask_words; ++word) {
    std::uint64_t mask = 0;
    for (const LinkId link : hops) mask |= routes_on(watch, link)[word];
    watch.sharing[word] = mask;
  }
}

// Writes the first slices of a candidate's free channels, and says whether there is one.
template <int kParts>
bool find_starts(const WatchBatch& watch, int rank, int width, std::uint64_t* starts) {
  if (width > watch.paths.slices) return false;
  BitRow<kParts> row = free_on<kParts>(watch.paths, watch.first_path + rank);
  row.starts_of_branchless(width).write(starts);
  starts[words_of<kParts>(watch)] = starts[words_of<kParts>(watch) + 1] = 0;
  return row.any();
}

}  // namespace
}  // namespace eonsim
