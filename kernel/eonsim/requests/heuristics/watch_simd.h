// What the kernels of mscl and adaptive share: they find what has changed since the last request, and on which routes
// each slice is free (see watch_batch.h and simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/candidates_simd.h"
#include "eonsim/requests/heuristics/watch_batch.h"
#include "eonsim/simd/small_lanes.h"

namespace eonsim {
namespace {

inline const std::uint64_t* link_row(const WatchBatch& watch, int link) {
  return watch.candidates.paths.plane.bits + std::ptrdiff_t{link} * watch.candidates.paths.plane.stride;
}

inline const Quad* lanes_on(const WatchBatch& watch, int link) {
  return watch.lanes_of_link + std::ptrdiff_t{link} * watch.quads;
}

inline Quad* free_lanes_at(const WatchBatch& watch, int slice) {
  return watch.free_lanes_of_slice + std::ptrdiff_t{slice} * watch.quads;
}

template <class Visit>
void for_each_bit(std::uint64_t bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(__builtin_ctzll(bits));
}

// A bit for each of up to 64 links that differs from its copy. A branch for each link would be mispredicted.
inline std::uint64_t changed_links(const SeenSpectrum& seen, Plane plane, int first_link) {
  const auto compare = [&](int words) {
    std::uint64_t changed = 0;
    for (std::ptrdiff_t link = min_of(seen.links, first_link + 64) - 1; link >= first_link; --link) {
      const std::uint64_t* row = plane.bits + link * plane.stride;
      const std::uint64_t* copy = seen.free_slices_of_link + link * plane.stride;
      Words differs = load(row) ^ load(copy);
      for (int word = kWordLanes; word < words; word += kWordLanes) differs |= load(row + word) ^ load(copy + word);
      changed = 2 * changed + (any_bit(differs) ? 1 : 0);
    }
    return changed;
  };
  // The constant lets the compiler drop the inner loop.
  return seen.words <= kWordLanes ? compare(kWordLanes) : compare(seen.words);
}

// It is for `visit` to bring the link's copy up to date.
template <class Visit>
void for_each_changed_link(const SeenSpectrum& seen, Plane plane, const Visit& visit) {
  for (int first_link = 0; first_link < seen.links; first_link += 64)
    for_each_bit(changed_links(seen, plane, first_link), [&](int bit) { visit(first_link + bit); });
}

inline void copy_link(const WatchBatch& watch, int link) {
  const std::uint64_t* row = link_row(watch, link);
  std::uint64_t* copy = watch.seen.free_slices_of_link + std::ptrdiff_t{link} * watch.candidates.paths.plane.stride;
  for (int word = 0; word < watch.seen.words; ++word) {
    const std::uint64_t differs = row[word] ^ copy[word];
    watch.changed[word] |= differs;
    watch.taken[word] |= differs & copy[word];
    copy[word] = row[word];
    for_each_bit(differs, [&](int bit) {
      watch.free_links_of_slice[(64 * word + bit) * watch.link_words + link / 64] ^= std::uint64_t{1} << link % 64;
    });
  }
}

// Calls `visit` with the first quad of every two registers of a row of bits, and then of the odd one. Their number is
// its template argument. Two at a time share the cost of a loop.
template <class Visit>
void for_each_two_registers(int quads, const Visit& visit) {
  int quad = 0;
  for (; quad + 2 * kQuadLanes <= quads; quad += 2 * kQuadLanes) visit.template operator()<2>(quad);
  if (quad < quads) visit.template operator()<1>(quad);
}

// A route is blocked if it crosses a busy link, or two if it is tolerant. For three busy links and four routes:
//
//   routes on the link   once      twice
//   1 1 0 0              1 1 0 0   0 0 0 0
//   0 1 1 0              1 1 1 0   0 1 0 0
//   0 1 1 0              1 1 1 0   0 1 1 0
template <bool kHasTolerant, class ForEachBusy>
void combine_busy_links(const WatchBatch& watch, int slice, const ForEachBusy& for_each_busy) {
  for_each_two_registers(watch.quads, [&]<int kAtOnce>(int quad) {
    Quads once[kAtOnce];
    Quads twice[kAtOnce];
    for (int k = 0; k < kAtOnce; ++k) {
      once[k] = Quads(0U);
      twice[k] = Quads(0U);
    }
    for_each_busy([&](std::uint32_t offset) {
      for (int k = 0; k < kAtOnce; ++k) {
        const Quads crossing = load(watch.lanes_of_link + quad + k * kQuadLanes + offset);
        if constexpr (kHasTolerant) twice[k] |= once[k] & crossing;
        once[k] |= crossing;
      }
    });
    for (int k = 0; k < kAtOnce; ++k) {
      const int at = quad + k * kQuadLanes;
      if constexpr (kHasTolerant) once[k] = twice[k] | (once[k] & ~load(watch.tolerant_lanes + at));
      store(free_lanes_at(watch, slice) + at, ~once[k]);
    }
  });
}

// The busy links are gone through once for every two registers, so a list of them pays only for longer rows.
template <bool kHasTolerant>
void find_free_lanes(const WatchBatch& watch, int slice) {
  const auto for_each_busy = [&](const auto& visit) {
    for (int word = 0; word < watch.link_words; ++word) {
      for_each_bit(watch.watched_links[word] & ~watch.free_links_of_slice[slice * watch.link_words + word],
                   [&](int bit) { visit((64 * word + bit) * watch.quads); });
    }
  };
  if (watch.quads <= 2 * kQuadLanes) {
    combine_busy_links<kHasTolerant>(watch, slice, for_each_busy);
    return;
  }
  int busy = 0;
  for_each_busy([&](std::uint32_t offset) { watch.listed_links[busy++] = offset; });
  combine_busy_links<kHasTolerant>(watch, slice, [&](const auto& visit) {
    for (int link = 0; link < busy; ++link) visit(watch.listed_links[link]);
  });
}

inline bool has_same_links_as_slice_below(const WatchBatch& watch, int slice) {
  const std::uint64_t* links = watch.free_links_of_slice + std::ptrdiff_t{slice} * watch.link_words;
  std::uint64_t differs = 0;
  for (int word = 0; word < watch.link_words; ++word) differs |= links[word] ^ links[word - watch.link_words];
  return differs == 0;
}

// Brings the watchlist up to date, and calls `on_link` with each link that has changed. The changed slices stay marked
// until forget_changes().
template <bool kHasTolerant, class OnLink>
void notice_changes(const WatchBatch& watch, const OnLink& on_link) {
  for_each_changed_link(watch.seen, watch.candidates.paths.plane, [&](int link) {
    copy_link(watch, link);
    on_link(link);
  });
  for_each_run(watch.changed, watch.seen.words, [&](int lowest, int highest) {
    for (int slice = lowest; slice <= highest; ++slice) {
      if (slice > 0 && has_same_links_as_slice_below(watch, slice)) {
        __builtin_memcpy(free_lanes_at(watch, slice), free_lanes_at(watch, slice - 1), sizeof(Quad) * watch.quads);
      } else {
        find_free_lanes<kHasTolerant>(watch, slice);
      }
    }
    const int past = min_of(highest + watch.reach + 1, watch.candidates.paths.slices);
    for (int slice = max_of(lowest - watch.reach, 0); slice < past; ++slice) watch.changed_near_at[slice] = watch.now;
  });
}

inline void forget_changes(const WatchBatch& watch) {
  for (int word = 0; word < watch.seen.words; ++word) {
    watch.changed[word] = 0;
    watch.taken[word] = 0;
  }
}

// Fills these quads of `sharing` with the routes that cross any of the links.
inline void find_sharing(const WatchBatch& watch, Hops hops, int first_quad, int past_quad) {
  for (int quad = first_quad; quad < past_quad; quad += kQuadLanes) {
    Quads lanes(0U);
    for (const LinkId link : hops) lanes |= load(lanes_on(watch, link) + quad);
    store(watch.sharing + quad, lanes);
  }
}

struct CachedRow {
  ChannelRow& row;
  std::uint8_t* numbers;
};

// The channel's place in the cache. It has no blocks made if it held another channel, or is out of date. A change marks
// the slices within its reach on both sides, so it cannot slip between two that are that far apart.
inline CachedRow row_of_channel(const WatchBatch& watch, int first, int width) {
  const std::size_t place = (width * watch.candidates.paths.slices + first) & watch.row_mask;
  ChannelRow& row = watch.rows[place];
  const int last = first + width - 1;
  std::int64_t changed_at = max_of(watch.changed_near_at[first], watch.changed_near_at[last]);
  for (int slice = first + 2 * watch.reach + 1; slice < last; slice += 2 * watch.reach + 1)
    changed_at = max_of(changed_at, watch.changed_near_at[slice]);
  if (row.made_at < changed_at || row.first != first || row.width != width) {
    row = {.made_at = watch.now,
           .first = static_cast<std::uint16_t>(first),
           .width = static_cast<std::uint16_t>(width),
           .blocks_made = 0,
           .weighed_links = {}};
  }
  return {.row = row, .numbers = watch.numbers_of_row + place * watch.row_bytes};
}

}  // namespace
}  // namespace eonsim
