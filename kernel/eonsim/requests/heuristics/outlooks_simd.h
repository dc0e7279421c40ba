// Keeps the adaptive heuristic's windows, needs and weights up to date, for all outlooks at once (see adaptive_batch.h
// and simd/lanes.h).
//
// The lanes of a block lie so that bits widen into bytes, 16-bit halves and numbers by shifts alone. Lane 32j + 8t + q
// is
//
//   in a row of bits      bit j of byte t of quad q,
//   in a row of bytes     byte t of quad 8j + q,
//   in a row of halves    half t / 2 of quad 16j + 8 (t % 2) + q,
//   in a row of numbers   number 32j + 8t + q.
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/adaptive_batch.h"
#include "eonsim/requests/heuristics/watch_simd.h"

namespace eonsim {
namespace {

// A register of bits, counted over several rows. Register j has a byte for each bit j.
struct ByteCounts {
  Quads of_bit[8];
};

// Counts the set bits of so many rows, which `next_row` gives in turn. Two bits of each byte are counted with one
// addition, in its two halves, which hold up to 15:
//
//   the byte             1 0 1 1 0 0 0 1
//   AND 0x11             0 0 0 1 0 0 0 1    counts bits 4 and 0
//   down by 1, AND 0x11  0 0 0 1 0 0 0 0    counts bits 5 and 1
template <class NextRow>
ByteCounts count_bits(int rows, const NextRow& next_row) {
  constexpr int kMostInHalf = 15;
  const auto count_some = [&](int first, int past) {
    Quads halves[4] = {Quads(0U), Quads(0U), Quads(0U), Quads(0U)};
    for (int row = first; row < past; ++row) {
      const Quads bits = next_row();
#pragma GCC unroll 4
      for (int bit = 0; bit < 4; ++bit) halves[bit] += (bits >> bit) & Quads(0x11 * kEveryByte);
    }
    ByteCounts some;
#pragma GCC unroll 4
    for (int bit = 0; bit < 4; ++bit) {
      some.of_bit[bit] = halves[bit] & Quads(0x0f * kEveryByte);
      some.of_bit[bit + 4] = (halves[bit] >> 4) & Quads(0x0f * kEveryByte);
    }
    return some;
  };
  ByteCounts counts = count_some(0, min_of(kMostInHalf, rows));
  for (int first = kMostInHalf; first < rows; first += kMostInHalf) [[unlikely]] {
    const ByteCounts more = count_some(first, min_of(first + kMostInHalf, rows));
    for (int bit = 0; bit < 8; ++bit) counts.of_bit[bit] += more.of_bit[bit];
  }
  return counts;
}

// Bytes 0 and 2 of each quad as halves, or for a parity of 1, bytes 1 and 3.
inline Quads halves_of(Quads bytes, int parity) { return (bytes >> (8 * parity)) & Quads(0x00ff00ffU); }

// Where the lanes of bit 0 of a quad of bits lie in a row whose lanes have so many bytes. Those of each further bit lie
// 8 · kBytes quads further on.
template <int kBytes>
std::ptrdiff_t place_of(unsigned quad) {
  return std::ptrdiff_t{quad / kBlockQuads} * (kBlockLanes * kBytes / 4) + quad % kBlockQuads;
}

// Quads from one row of the outlooks' bits to the next.
inline std::ptrdiff_t outlook_stride(const AdaptiveBatch& batch) {
  return std::ptrdiff_t{AdaptiveBatch::kClasses} * batch.watch.quads;
}

class Outlooks {
 public:
  explicit Outlooks(const AdaptiveBatch& batch) : batch_(batch), watch_(batch_.watch) {}

  void follow_changes() const {
    bool has_changed = false;
    notice_changes</*kHasTolerant=*/true>(watch_, [&](int link) {
      int free = 0;
      for (int word = 0; word < watch_.seen.words; ++word) free += __builtin_popcountll(link_row(watch_, link)[word]);
      batch_.prices[link].free = free;
      reprice(link);
    });
    for_each_run(watch_.changed, watch_.seen.words, [&](int lowest, int highest) {
      has_changed = true;
      for (int size_class = 0; size_class < batch_.classes; ++size_class) {
        const int begin = max_of(lowest - batch_.widest_of_class[size_class] + 1, 0);
        for (int first = begin; first <= highest; first += AdaptiveBatch::kMostRows)
          recount(size_class, first, min_of(highest + 1 - first, AdaptiveBatch::kMostRows));
      }
    });
    forget_changes(watch_);
    if (has_changed) weigh_all();
  }

  void reprice(int link) const {
    constexpr double kShareOfPresentRoom = 0.2;
    constexpr double kShareOfUsualRoom = 0.8;
    constexpr double kPriceOfWeight = 0.29;
    constexpr double kLeastScarcity = 0.65;
    constexpr double kScarcityByRoom = 1.6;
    LinkPrice& own = batch_.prices[link];
    const double room = (kShareOfPresentRoom * own.free + kShareOfUsualRoom * own.usual_free) / batch_.mean_free;
    own.price = kPriceOfWeight * own.weight * (kLeastScarcity + __builtin_exp(kScarcityByRoom * (1 - room)));
  }

  void weigh_all() const {
    for (int size_class = 0; size_class < batch_.classes; ++size_class) {
      for (int group = 0; group < batch_.group_lanes; group += 32) {
        for (int quad = 0; quad < kBlockQuads; quad += kQuadLanes)
          weigh(size_class * batch_.group_lanes + group, size_class * 32 * watch_.quads + group, quad);
      }
    }
  }

 private:
  // Leaves the starts of a class's windows in the first scratch rows. An AND with the row that lies s slices further
  // makes a run s longer, as in BitRow::starts_of(). The outlooks whose windows are wide enough already are left out.
  void grow_starts(int size_class, int first, int rows) const {
    const int quads = watch_.quads;
    const int slices = watch_.candidates.paths.slices;
    const int widest = batch_.widest_of_class[size_class];
    const int needed = rows + widest - 1;
    const int inside = min_of(needed, slices - first);
    Quad* scratch = batch_.scratch_rows;
    __builtin_memcpy(scratch, free_lanes_at(watch_, first), sizeof(Quad) * inside * quads);
    if (inside < needed)
      __builtin_memset(scratch + std::ptrdiff_t{inside} * quads, 0, sizeof(Quad) * (needed - inside) * quads);
    for (const int* steps = batch_.steps_of_class[size_class]; steps[1] != 0; ++steps) {
      const std::ptrdiff_t further = std::ptrdiff_t{steps[1] - steps[0]} * quads;
      const Quad* growing = batch_.wider_than + steps[0] * outlook_stride(batch_) + size_class * quads;
      const Quad* past = scratch + std::ptrdiff_t{rows + widest - steps[1]} * quads;
      for_each_two_registers(quads, [&]<int kAtOnce>(int quad) {
        Quads done[kAtOnce];
        for (int k = 0; k < kAtOnce; ++k) done[k] = ~load(growing + quad + k * kQuadLanes);
        for (Quad* row = scratch + quad; row < past; row += quads) {
          for (int k = 0; k < kAtOnce; ++k) {
            Quad* runs = row + k * kQuadLanes;
            store(runs, load(runs) & (load(runs + further) | done[k]));
          }
        }
      });
    }
  }

  // The same for one register and one slice. It takes more work than the steps unless windows are narrow, but its loop
  // always has the same length, and so is not mispredicted.
  Quads narrow_starts_at(int size_class, int slice, int quad) const {
    const Quad* free = free_lanes_at(watch_, slice) + quad;
    const Quad* wider_than = batch_.wider_than + size_class * watch_.quads + quad;
    Quads blocked = ~load(free);
    for (std::ptrdiff_t above = 1; above < batch_.widest_of_class[size_class]; ++above)
      blocked |= ~load(free + above * watch_.quads) & load(wider_than + above * outlook_stride(batch_));
    return ~blocked;
  }

  void recount(int size_class, int first, int rows) const {
    if (batch_.widest_of_class[size_class] <= WatchBatch::kRowsPastBand) {
      replace_starts(size_class, first, rows,
                     [&](int row, int quad) { return narrow_starts_at(size_class, first + row, quad); });
    } else {
      grow_starts(size_class, first, rows);
      replace_starts(size_class, first, rows, [&](std::ptrdiff_t row, int quad) {
        return load(batch_.scratch_rows + row * watch_.quads + quad);
      });
    }
  }

  // Stores what `new_starts` gives for each row and quad, and keeps the counts of windows in step.
  template <class NewStarts>
  void replace_starts(int size_class, int first, int rows, const NewStarts& new_starts) const {
    constexpr std::uint32_t kBias = 128;  // keeps a byte's difference from borrowing from the next
    const std::ptrdiff_t stride = outlook_stride(batch_);
    for (int quad = 0; quad < watch_.quads; quad += kQuadLanes) {
      const int outlook = size_class * watch_.quads + quad;
      Quad* starts = batch_.starts_of_slice + first * stride + outlook;
      std::ptrdiff_t at = -stride;
      const ByteCounts before = count_bits(rows, [&] { return load(starts + (at += stride)); });
      int row = 0;
      const ByteCounts after = count_bits(rows, [&] {
        const Quads bits = new_starts(row, quad);
        store(starts + row * stride, bits);
        ++row;
        return bits;
      });
      Quad* windows = batch_.windows + place_of<2>(outlook);
#pragma GCC unroll 8
      for (int bit = 0; bit < 8; ++bit) {
        const Quads gained = after.of_bit[bit] + Quads(kBias * kEveryByte) - before.of_bit[bit];
        for (int parity = 0; parity < 2; ++parity, windows += 8)
          store(windows, load(windows) + halves_of(gained, parity) - Quads(kBias * 0x00010001));
      }
    }
  }

  // Weighs the lanes that one register of quads has among 32 groups. The arguments are the lanes at which those begin,
  // among the needs and among the outlooks.
  void weigh(std::size_t first_need, std::size_t first_outlook, int quad) const {
    constexpr std::size_t kHalvesInQuad = 2;
    constexpr std::size_t kBytesInQuad = 4;
    constexpr int kRoutes = AdaptiveBatch::kRoutes;
    constexpr std::uint32_t kLowBits = (1U << AdaptiveBatch::kLowWeightBits) - 1;
    const std::size_t outlooks[kRoutes] = {first_outlook, first_outlook + batch_.group_lanes};
    Quads weights[kRoutes][4];
#pragma GCC unroll 4
    for (int byte = 0; byte < 4; ++byte) {
      Floats supply(1.0F);
      for (const std::size_t outlook : outlooks) {
        const Quads halves = load(batch_.windows + outlook / kHalvesInQuad + quad + 8 * (byte % 2));
        const Quads windows = byte < 2 ? halves & Quads(0xffffU) : halves >> 16;
        supply += load(batch_.worth + outlook + quad + 8 * byte) * floats_of(windows);
      }
      const Floats need = Floats(1.0F) / (supply * supply);
      store(batch_.need + first_need + quad + 8 * byte, need);
      const Floats whole_need = need + load(batch_.usual_need + first_need + quad + 8 * byte);
      for (int route = 0; route < kRoutes; ++route)
        weights[route][byte] = whole_parts_of(whole_need * load(batch_.scale + outlooks[route] + quad + 8 * byte));
    }
#pragma GCC unroll 2
    for (int route = 0; route < kRoutes; ++route) {
      Quads rough(0U);
      for (int byte = 0; byte < 4; ++byte)
        rough |= at_most(weights[route][byte] >> batch_.rough_shift, 0xff) << (8 * byte);
      store(batch_.rough_weight + outlooks[route] / kBytesInQuad + quad, rough);
      for (int parity = 0; parity < 2; ++parity) {
        const Quads lower = weights[route][parity];
        const Quads upper = weights[route][parity + 2];
        const std::size_t at = outlooks[route] / kHalvesInQuad + quad + 8 * parity;
        store(batch_.low_weight + at, (lower & Quads(kLowBits)) | (upper & Quads(kLowBits)) << 16);
        store(batch_.high_weight + at,
              lower >> AdaptiveBatch::kLowWeightBits | upper >> AdaptiveBatch::kLowWeightBits << 16);
      }
    }
  }

  const AdaptiveBatch batch_;  // a copy that the stores cannot alias
  const WatchBatch& watch_;
};

[[gnu::flatten, gnu::noinline]] inline void update_outlooks(const AdaptiveBatch& batch) {
  Outlooks(batch).follow_changes();
}

// Brings everything up to date, whatever the caller has changed.
[[gnu::flatten]] inline void review_adaptively(const AdaptiveBatch& batch) {
  update_outlooks(batch);
  const Outlooks outlooks(batch);
  outlooks.weigh_all();
  for (int link = 0; link < batch.watch.seen.links; ++link) outlooks.reprice(link);
}

}  // namespace
}  // namespace eonsim
