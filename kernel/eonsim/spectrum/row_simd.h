// First-fit on rows of bits, written once for every instruction set (see simd/lanes.h). A row stays in vector registers
// while a path's links are ANDed into it and its runs of free slices are found.
//
// Slice s is bit s % 64 of word s / 64. The drawings put slice 0 on the left, so a shift down (>>) moves bits left.
#pragma once

#include <cstdint>

#include "eonsim/simd/lanes.h"
#include "eonsim/spectrum/row_kernels.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

using Words = Batch<std::uint64_t>;
inline constexpr int kWordLanes = kLanes<std::uint64_t>;
inline constexpr int kRowBytes = kMaxRow / 8;

// Masks of the slices below a given one. They are loaded from a table, since shifts of a whole word or more differ
// between instruction sets. The table has eight ramps: each is a row's length of ones, a byte with 0 to 7 ones, and
// then zeros. For the slices below 19 = 2 · 8 + 3, the load starts two bytes before that byte of ramp 3:
//
//   ramp 3   … 11111111 11111111 11111111 11100000 00000000 …
//   the mask            11111111 11111111 11100000 00000000 …
struct Ramps {
  constexpr Ramps() {
    for (int bit = 0; bit < 8; ++bit) {
      for (int k = 0; k < kRowBytes; ++k) bytes[bit][k] = 0xff;
      bytes[bit][kRowBytes] = (1 << bit) - 1;
    }
  }
  // Register number `part` of the mask.
  Words below(unsigned slice, int part) const {
    return load(
        reinterpret_cast<const std::uint64_t*>(&bytes[slice % 8][kRowBytes - slice / 8 + part * sizeof(Words)]));
  }

  static constexpr int kPadding = 192;  // keeps the ramps' edges out of each other's cache sets
  unsigned char bytes[8][2 * kRowBytes + kPadding]{};
};
inline constexpr Ramps kRamps;

// The shifts that turn free slices into the starts of a channel of each width. Each round doubles the run, or adds what
// is still missing: width 6 has the shifts 1, 2, 2 and 0, which give runs of 2, 4, 6 and 6.
struct Shifts {
  static constexpr int kRounds = 4;
  static constexpr int kWidest = 1 << kRounds;

  constexpr Shifts() {
    for (int width = 1; width <= kWidest; ++width) {
      int run = 1;
      for (int round = 0; round < kRounds; ++round) {
        of_width[width][round] = run < width - run ? run : width - run;
        run += of_width[width][round];
      }
    }
  }
  int of_width[kWidest + 1][kRounds]{};
};
inline constexpr Shifts kShifts;

// A row of bits in kParts registers. With kParts = 0 their number is known only at run time, from the plane's stride.
template <int kParts>
class BitRow {
 public:
  // The bits that are set on all links.
  BitRow(Plane plane, const LinkId* links, int hops) : plane_(plane) {
    for (int k = 0; k < parts(); ++k) part_[k] = load(at(links[0], k));
    for (int hop = 1; hop < hops; ++hop) intersect(links[hop]);
  }

  // The bits of one link.
  BitRow(Plane plane, LinkId link) : BitRow(plane, &link, 1) {}

  // The bits that are set on all links, without a branch on the number of hops. A path with fewer repeats a link, which
  // changes no AND. Even and odd hops are ANDed apart, which halves the chain of dependent instructions.
  BitRow(Plane plane, const RowsOfPath& path) : plane_(plane) {
    for (int k = 0; k < parts(); ++k) {
      const std::uint64_t* bits = own_register(plane.bits + k * kWordLanes);
      Words halves[2] = {load(bits + offset(plane, path, 0)), load(bits + offset(plane, path, 1))};
#pragma GCC unroll 16
      for (int hop = 2; hop < RowsOfPath::kHops; ++hop) halves[hop % 2] &= load(bits + offset(plane, path, hop));
      part_[k] = halves[0] & halves[1];
    }
  }

  // Flips a channel on a path of up to RowsOfPath::kHops links, in only the registers that it lies in. All links are
  // read before any is written, so a repeated link is flipped once and waits for no store.
  static void flip(Plane plane, const RowsOfPath& path, unsigned first, unsigned width) {
    constexpr unsigned kPartSlices = 64 * kWordLanes;
    for (unsigned k = kParts == 1 ? 0 : first / kPartSlices;; ++k) {
      const Words mask = kRamps.below(first + width, k) ^ kRamps.below(first, k);
      std::ptrdiff_t offsets[RowsOfPath::kHops];
      Words flipped[RowsOfPath::kHops];
      std::uint64_t* bits = own_register(plane.bits + k * kWordLanes);
#pragma GCC unroll 16
      for (int hop = 0; hop < RowsOfPath::kHops; ++hop) {
        offsets[hop] = offset(plane, path, hop);
        flipped[hop] = load(bits + offsets[hop]) ^ mask;
      }
      bits = own_register(bits);
#pragma GCC unroll 16
      for (int hop = 0; hop < RowsOfPath::kHops; ++hop) store(bits + offsets[hop], flipped[hop]);
      if (kParts == 1 || first + width <= (k + 1) * kPartSlices) return;
    }
  }

  // The slices of one channel. For first = 2 and width = 3:
  //
  //   below 5   1 1 1 1 1 0 0 0
  //   below 2   1 1 0 0 0 0 0 0
  //   XOR       0 0 1 1 1 0 0 0
  static BitRow range(Plane plane, int first, int width) {
    BitRow row(plane);
    for (int k = 0; k < row.parts(); ++k) row.part_[k] = kRamps.below(first + width, k) ^ kRamps.below(first, k);
    return row;
  }

  // These three take the words of a row that lies outside the plane.
  static BitRow of_words(Plane plane, const std::uint64_t* words) {
    BitRow row(plane);
    for (int k = 0; k < row.parts(); ++k) row.part_[k] = load(words + k * kWordLanes);
    return row;
  }
  BitRow& unite(const std::uint64_t* words) {
    for (int k = 0; k < parts(); ++k) part_[k] |= load(words + k * kWordLanes);
    return *this;
  }
  void remove(const std::uint64_t* words) {
    for (int k = 0; k < parts(); ++k) part_[k] &= ~load(words + k * kWordLanes);
  }

  void intersect(const BitRow& other) {
    for (int k = 0; k < parts(); ++k) part_[k] &= other.part_[k];
  }

  // Keeps the bits that are set on this link too.
  void intersect(LinkId link) {
    for (int k = 0; k < parts(); ++k) part_[k] &= load(at(link, k));
  }

  // Turns the starts of `run` free slices into the starts of `width` free slices. An AND with the row shifted down by
  // s ≤ run leaves the starts of run + s, so the run can double in each round. For a width of 4:
  //
  //   slice          0 1 2 3 4 5 6 7
  //   free           0 1 1 1 1 0 1 1
  //   down by 1      1 1 1 1 0 1 1 0
  //   starts of 2    0 1 1 1 0 0 1 0
  //   down by 2      1 1 0 0 1 0 0 0
  //   starts of 4    0 1 0 0 0 0 0 0
  //
  // Up to shortest_busy_run − 1 slices between two free runs need no test, since no busy run would fit there. If busy
  // runs have 3 slices or more, one shift by 3 finds the same start, and three rounds reach a width of 22 in place
  // of 8.
  BitRow& starts_of(int width, int run = 1) {
    const int untested = plane_.shortest_busy_run - 1;
    while (run < width) {
      int shift = run + untested < width - run ? run + untested : width - run;
      if (shift > 63) shift = 63;
      keep_where_also_set(shift);
      run += shift;
    }
    return *this;
  }

  // Keeps bit s if bit s + shift is set too. Each word takes the bits that enter at its top from the word above, so the
  // shift must be from 1 to 63.
  BitRow& keep_where_also_set(int shift) {
    for (int k = 0; k < parts(); ++k) {
      const Words above = slide(part_[k], k + 1 < parts() ? part_[k + 1] : Words(std::uint64_t{0}));
      part_[k] &= (part_[k] >> shift) | (above << (64 - shift));
    }
    return *this;
  }

  // A cheaper form of that, for a shift from 0 to 63, which keeps bit s too if bit s + shift lies in the next word.
  void drop_where_clear_within_word(int shift) {
    for (int k = 0; k < parts(); ++k) part_[k] &= ~(~part_[k] >> shift);
  }

  // starts_of() from free slices, without a branch for the usual widths. A shift across words would take several times
  // as long, so each word is shifted alone. That loses the runs that cross into the next word, which a second copy,
  // half a word further on, finds. With words of eight slices and a width of 3:
  //
  //   free                       1 1 1 0 0 0 1 1 | 1 0 0 0 …
  //   low                        1 1 1 0 0 0 1 1
  //   high                               0 0 1 1   1 0 0 0
  //   starts in low              1 0 0 0 0 0 0 0
  //   starts in high                     0 0 1 0   0 0 0 0
  //   low | high, moved back     1 0 0 0 0 0 1 0
  BitRow& starts_of_branchless(int width) {
    if (width > Shifts::kWidest) return starts_of(width);
    return shift_within_words<Shifts::kRounds>(kShifts.of_width[width]);
  }

  // The rounds of starts_of_branchless(). The shifts may be 0, and add up to at most 32.
  template <int kRounds>
  BitRow& shift_within_words(const int* shifts) {
    for (int k = 0; k < parts(); ++k) {
      Words low = part_[k];
      Words high = (low >> 32) | (slide(low, k + 1 < parts() ? part_[k + 1] : Words(std::uint64_t{0})) << 32);
#pragma GCC unroll 4
      for (int round = 0; round < kRounds; ++round) {
        low &= low >> shifts[round];
        high &= high >> shifts[round];
      }
      part_[k] = low | (high << 32);
    }
    return *this;
  }

  void keep_below(int slice) {
    for (int k = 0; k < parts(); ++k) part_[k] &= kRamps.below(slice, k);
  }

  // Whether the two rows have a set bit in common.
  bool meets(const BitRow& other) const {
    Words both = part_[0] & other.part_[0];
    for (int k = 1; k < parts(); ++k) both |= part_[k] & other.part_[k];
    return any_bit(both);
  }

  bool any() const {
    Words all = part_[0];
    for (int k = 1; k < parts(); ++k) all |= part_[k];
    return any_bit(all);
  }

  // The lowest set bit, or −1. A row of unknown length is searched register by register. A short one gathers a bit for
  // each word that is not zero, and so needs no branch on where the answer lies.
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

  // The highest set bit. There must be one.
  int highest() const {
    std::uint64_t words[kCapacity * kWordLanes];
    write(words);
    int word = parts() * kWordLanes - 1;
    if constexpr (kParts == 0) {
      while (words[word] == 0) --word;
    } else {
      std::uint64_t occupied = 0;
      for (int k = 0; k < parts(); ++k) occupied |= std::uint64_t{nonzero_lanes(part_[k])} << (k * kWordLanes);
      word = 63 - __builtin_clzll(occupied);
    }
    return 64 * word + 63 - __builtin_clzll(words[word]);
  }

  void write(std::uint64_t* out) const {
    for (int k = 0; k < parts(); ++k) store(out + k * kWordLanes, part_[k]);
  }

  static int first_fit(Plane plane, const LinkId* links, int hops, int width) {
    return BitRow(plane, links, hops).starts_of(width).lowest();
  }

  static void starts(Plane plane, const LinkId* links, int hops, int width, std::uint64_t* out) {
    BitRow(plane, links, hops).starts_of(width).write(out);
  }

  // A channel is free if none of its slices is missing from the path's free ones.
  static bool is_free(Plane plane, const LinkId* links, int hops, int first, int width) {
    BitRow row(plane, links, hops);
    const BitRow wanted = range(plane, first, width);
    for (int k = 0; k < row.parts(); ++k) row.part_[k] = wanted.part_[k] & ~row.part_[k];
    return !row.any();
  }

  // Occupies a free channel, or frees an occupied one.
  static void toggle(Plane plane, const LinkId* links, int hops, int first, int width) {
    const BitRow mask = range(plane, first, width);
    for (int hop = 0; hop < hops; ++hop) {
      BitRow row(plane, links[hop]);
      for (int k = 0; k < row.parts(); ++k) row.part_[k] ^= mask.part_[k];
      row.write(row.at(links[hop], 0));
    }
  }

 private:
  static constexpr int kCapacity = kParts > 0 ? kParts : kMaxRow / 64 / kWordLanes;
  // Short rows fill one cache line, and a constant stride saves a multiplication per link.
  static constexpr bool kOneLine = kParts > 0 && (kParts * kWordLanes <= kLineWords);

  explicit BitRow(Plane plane) : plane_(plane) {}

  int parts() const {
    if (plane_.stride < kLineWords) __builtin_unreachable();  // so the compiler knows that part 0 is always set
    return kParts > 0 ? kParts : plane_.stride / kWordLanes;
  }
  std::uint64_t* at(LinkId link, int part) const {
    return plane_.bits + std::ptrdiff_t{link} * (kOneLine ? kLineWords : plane_.stride) + part * kWordLanes;
  }
  // Where a hop's row begins, in words. The path holds each link's number already multiplied by kLineWords.
  static std::ptrdiff_t offset(Plane plane, const RowsOfPath& path, int hop) {
    return std::ptrdiff_t{path.eightfold_links[hop]} * (kOneLine ? 1 : plane.stride / kLineWords);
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
