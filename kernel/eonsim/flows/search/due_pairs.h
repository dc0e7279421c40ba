// The pairs that need a visit, because their flows have left their quiet ranges or because a release has woken them.
// Pairs take their turns in rising order, so one that is marked during an iteration is due in that iteration only if
// its turn is still to come. The vector kernels mark pairs too, so mark() is always inlined and leaves no shared copy.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace eonsim {

// A bit for each pair.
struct DueBits {
  [[gnu::always_inline]] void mark(int pair) const {
    const auto word = static_cast<unsigned>(pair) / 64;
    const bool is_to_come = pair > turn;
    next[word + words * static_cast<int>(is_to_come)] |= std::uint64_t{1} << (pair & 63);
    summary[word / 64] |= static_cast<std::uint64_t>(is_to_come) << word % 64;
  }

  std::uint64_t* next;     // for the next iteration, whose vector pass moves them to `now`
  std::uint64_t* now;      // it follows `next` in memory, which spares mark() a branch
  std::uint64_t* summary;  // a bit for each word of `now` that is not zero
  int words;
  int turn = INT32_MAX;  // the pair that is being served; between iterations, all turns are over
};

class DuePairs {
 public:
  explicit DuePairs(int pairs) : storage_(2 * words_for(pairs) + words_for(words_for(pairs))) {
    const int words = words_for(pairs);
    bits_ = {.next = &storage_[0], .now = &storage_[words], .summary = &storage_[2 * words], .words = words};
  }
  DuePairs(const DuePairs&) = delete;
  DuePairs& operator=(const DuePairs&) = delete;

  const DueBits& bits() const { return bits_; }
  void clear() {
    std::ranges::fill(storage_, 0);
    bits_.turn = INT32_MAX;
  }
  void mark(int pair) { bits_.mark(pair); }
  bool awaits_its_turn(int pair) const { return (bits_.now[pair / 64] >> pair % 64 & 1) != 0; }

  // Visits the pairs that are due in rising order, with those that are marked on the way.
  template <class Visit>
  void take_turns(const Visit& visit) {
    for (int group = 0; group < words_for(bits_.words); ++group) {
      std::uint64_t& summary = bits_.summary[group];
      while (summary != 0) {
        const int place = std::countr_zero(summary);
        std::uint64_t& word = bits_.now[64 * group + place];
        bits_.turn = 64 * (64 * group + place) + __builtin_ctzll(word);
        word &= word - 1;
        summary ^= static_cast<std::uint64_t>(word == 0) << place;
        visit(bits_.turn);
      }
    }
    bits_.turn = INT32_MAX;
  }

 private:
  static int words_for(int bits) { return (bits + 63) / 64; }

  std::vector<std::uint64_t> storage_;
  DueBits bits_{};
};

}  // namespace eonsim
