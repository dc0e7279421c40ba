// First-fit on bitsets, written once for every instruction set (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/simd/lanes.h"
#include "eonsim/spectrum/search_data.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

using Words = Batch<std::uint64_t>;
inline constexpr int kWordLanes = kLanes<std::uint64_t>;
inline constexpr int kRowBytes = kMaxRow / 8;

// Eight runs of ones, which end at each bit of a byte. A row loaded from the right place in the right run has its
// lowest n bits set; this avoids per-lane shifts, whose overflow differs between instruction sets.
struct Ramps {
  constexpr Ramps() {
    for (int bit = 0; bit < 8; ++bit) {
      for (int k = 0; k < kRowBytes; ++k) bytes[bit][k] = 0xff;
      bytes[bit][kRowBytes] = (1 << bit) - 1;
    }
  }
  Words below(unsigned slice, int part) const {
    return load(
        reinterpret_cast<const std::uint64_t*>(&bytes[slice % 8][kRowBytes - slice / 8 + part * sizeof(Words)]));
  }
  unsigned char bytes[8][2 * kRowBytes + 192]{};  // the extra keeps the runs' ends out of each other's cache sets
};
inline constexpr Ramps kRamps;

// The shifts that make runs of one into runs of each width, doubling them for as long as that is not too much.
struct Shifts {
  constexpr Shifts() {
    for (int width = 1; width <= 16; ++width) {
      for (int round = 0, run = 1; round < 4; run += of_width[width][round++])
        of_width[width][round] = run < width - run ? run : width - run;
    }
  }
  int of_width[17][4]{};
};
inline constexpr Shifts kShifts;

// The lowest start from which the narrowest channel would cover this slice.
inline int first_start(const Rows& rows, int slice) { return slice >= rows.narrowest ? slice - rows.narrowest + 1 : 0; }

// A row in kParts registers; with kParts = 0, in as many as the stride says.
template <int kParts>
class BitRow {
 public:
  // The bits that are set on all links.
  BitRow(Plane plane, const LinkId* links, int hops) : plane_(plane) {
    for (int k = 0; k < parts(); ++k) part_[k] = load(at(links[0], k));
    for (int hop = 1; hop < hops; ++hop) meet(links[hop]);
  }

  BitRow(Plane plane, const ShortPath& path) : plane_(plane) {
    for (int k = 0; k < parts(); ++k) part_[k] = load(at(path.links[0], k));
#pragma GCC unroll 16
    for (int hop = 1; hop < ShortPath::kHops; ++hop) meet(path.links[hop]);
  }

  BitRow(Plane plane, const RowsOfPath& path) : plane_(plane) {
    for (int k = 0; k < parts(); ++k) {
      const std::uint64_t* bits = own_register(plane.bits + k * kWordLanes);
      Words halves[2] = {load(bits + offset(plane, path, 0)), load(bits + offset(plane, path, 1))};
#pragma GCC unroll 16
      for (int hop = 2; hop < RowsOfPath::kHops; ++hop) halves[hop % 2] &= load(bits + offset(plane, path, hop));
      part_[k] = halves[0] & halves[1];
    }
  }

  // Flips a channel on the path's first links, in only the registers that it lies in. All links are read first, so
  // that a repeated one waits for no store.
  static void flip(Plane plane, const RowsOfPath& path, unsigned first, unsigned width) {
    constexpr unsigned kPartSlices = 64 * kWordLanes;
    for (unsigned k = kParts == 1 ? 0 : first / kPartSlices;; ++k) {
      const Words mask = kRamps.below(first + width, k) ^ kRamps.below(first, k);
      std::ptrdiff_t offsets[RowsOfPath::kHops];
      Words flipped[RowsOfPath::kHops];
      std::uint64_t* bits = own_register(plane.bits + k * kWordLanes);
#pragma GCC unroll 16
      for (int hop = 0; hop < RowsOfPath::kHops; ++hop)
        flipped[hop] = load(bits + (offsets[hop] = offset(plane, path, hop))) ^ mask;
      bits = own_register(bits);
#pragma GCC unroll 16
      for (int hop = 0; hop < RowsOfPath::kHops; ++hop) store(bits + offsets[hop], flipped[hop]);
      if (kParts == 1 || first + width <= (k + 1) * kPartSlices) return;
    }
  }

  // The bits that are set on all of two or more links, but for one at most.
  static BitRow all_but_one(Plane plane, const LinkId* links, int hops) {
    BitRow row(plane);
    for (int k = 0; k < row.parts(); ++k) {
      Words all = load(row.at(links[0], k));
      Words most(~std::uint64_t{0});
      for (int hop = 1; hop < hops; ++hop) {
        most = (most & load(row.at(links[hop], k))) | all;
        all &= load(row.at(links[hop], k));
      }
      row.part_[k] = most;
    }
    return row;
  }

  static BitRow range(Plane plane, int first, int width) {
    BitRow row(plane);
    for (int k = 0; k < row.parts(); ++k) row.part_[k] = kRamps.below(first + width, k) ^ kRamps.below(first, k);
    return row;
  }

  void meet(LinkId link) {
    for (int k = 0; k < parts(); ++k) part_[k] &= load(at(link, k));
  }

  // Each bit stands for a `run` of free slices, and is to stand for `width`. AND with the row shifted down by
  // s ≤ run makes it stand for run + s, so the run can double in each round.
  BitRow& starts_of(int width, int run = 1) {
    while (run < width) {
      int shift = run < width - run ? run : width - run;
      if (shift > 63) shift = 63;
      for (int k = 0; k < parts(); ++k) {
        const Words above = slide(part_[k], k + 1 < parts() ? part_[k + 1] : Words(std::uint64_t{0}));
        part_[k] &= (part_[k] >> shift) | (above << (64 - shift));
      }
      run += shift;
    }
    return *this;
  }

  // The same from runs of one, without a branch on usual widths. No shift crosses words, which would take several
  // times as long: a second copy, half a word further on, finds the runs that the first one cuts.
  BitRow& starts_soon(int width) {
    if (width > 16) return starts_of(width);
    for (int k = 0; k < parts(); ++k) {
      Words low = part_[k];
      Words high = (low >> 32) | (slide(low, k + 1 < parts() ? part_[k + 1] : Words(std::uint64_t{0})) << 32);
#pragma GCC unroll 4
      for (int round = 0; round < 4; ++round) {
        low &= low >> kShifts.of_width[width][round];
        high &= high >> kShifts.of_width[width][round];
      }
      part_[k] = low | (high << 32);
    }
    return *this;
  }

  bool any() const {
    Words all = part_[0];
    for (int k = 1; k < parts(); ++k) all |= part_[k];
    return any_bit(all);
  }

  // −1 if no bit is set.
  int lowest() const {
    if constexpr (kParts == 0) {
      for (int k = 0; k < parts(); ++k) {
        if (!any_bit(part_[k])) continue;
        std::uint64_t words[kWordLanes];
        store(words, part_[k]);
        const int word = __builtin_ctz(nonzero_lanes(part_[k]));
        return 64 * (k * kWordLanes + word) + __builtin_ctzll(words[word]);
      }
      return -1;
    }
    std::uint64_t occupied = 0;
    for (int k = 0; k < parts(); ++k) occupied |= std::uint64_t{nonzero_lanes(part_[k])} << (k * kWordLanes);
    if (occupied == 0) return -1;
    std::uint64_t words[kCapacity * kWordLanes];
    write(words);
    const int word = __builtin_ctzll(occupied);
    return 64 * word + __builtin_ctzll(words[word]);
  }

  void write(std::uint64_t* out) const {
    for (int k = 0; k < parts(); ++k) store(out + k * kWordLanes, part_[k]);
  }

  static int first_fit(const Rows& rows, const LinkId* links, int hops, int width) {
    return starts_on(rows, links, hops, width).lowest();
  }

  static void starts(const Rows& rows, const LinkId* links, int hops, int width, std::uint64_t* out) {
    starts_on(rows, links, hops, width).write(out);
  }

  static bool is_free(const Rows& rows, const LinkId* links, int hops, int first, int width) {
    BitRow row(rows.free(), links, hops);
    const BitRow wanted = range(rows.free(), first, width);
    for (int k = 0; k < row.parts(); ++k) row.part_[k] = wanted.part_[k] & ~row.part_[k];
    return !row.any();
  }

  template <bool kFreed>
  static void toggle(const Rows& shared, const LinkId* links, int hops, int first, int width) {
    const Rows rows = shared;  // a copy that the stores cannot alias
    const BitRow mask = range(rows.free(), first, width);
    const int lowest = first_start(rows, first);
    const BitRow overlapping = range(rows.free(), lowest, first + width - lowest);
    for (int hop = 0; hop < hops; ++hop) {
      BitRow row(rows.free(), links + hop, 1);
      for (int k = 0; k < row.parts(); ++k) row.part_[k] ^= mask.part_[k];
      row.write(row.at(links[hop], 0));
      if (rows.narrowest <= 1) continue;
      BitRow starts(rows.starts(), links + hop, 1);
      for (int k = 0; k < row.parts(); ++k) starts.part_[k] &= ~overlapping.part_[k];
      (kFreed ? row.starts_of(rows.narrowest) : starts).write(starts.at(links[hop], 0));
    }
    if (rows.columns == nullptr) return;
    for (std::ptrdiff_t word = lowest / 64; word <= (first + width - 1) / 64; ++word) {
      for (int hop = 0; hop < hops; ++hop) {
        rows.columns[word * rows.column_length + links[hop]] =
            rows.start_bits[std::ptrdiff_t{links[hop]} * rows.stride + word];
      }
    }
  }

 private:
  static constexpr int kCapacity = kParts > 0 ? kParts : kMaxRow / 64 / kWordLanes;
  // Short rows fill one cache line, and a constant stride saves a multiplication per link.
  static constexpr bool kOneLine = kParts > 0 && kParts* kWordLanes <= 8;

  explicit BitRow(Plane plane) : plane_(plane) {}
  static BitRow starts_on(const Rows& rows, const LinkId* links, int hops, int width) {
    const bool usual = rows.narrowest > 0 && width >= rows.narrowest;
    return BitRow(usual ? rows.starts() : rows.free(), links, hops).starts_of(width, usual ? rows.narrowest : 1);
  }
  int parts() const {
    if (plane_.stride < 8) __builtin_unreachable();  // so the compiler knows that part 0 is always set
    return kParts > 0 ? kParts : plane_.stride / kWordLanes;
  }
  std::uint64_t* at(LinkId link, int part) const {
    return plane_.bits + std::ptrdiff_t{link} * (kOneLine ? 8 : plane_.stride) + part * kWordLanes;
  }
  static std::ptrdiff_t offset(Plane plane, const RowsOfPath& path, int hop) {
    return std::ptrdiff_t{path.eightfold_links[hop]} * (kOneLine ? 1 : plane.stride / 8);
  }
  // Hides where a pointer comes from. GCC would work out every address made from it, and keep those on the stack.
  static std::uint64_t* own_register(std::uint64_t* pointer) {
    asm volatile("" : "+r"(pointer));
    return pointer;
  }

  Plane plane_;
  Words part_[kCapacity];
};

}  // namespace
}  // namespace eonsim
