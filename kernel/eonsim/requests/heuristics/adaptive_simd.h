// The adaptive heuristic's work for each request (docs/internals/adaptive-heuristic.md; see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/watch_simd.h"

namespace eonsim {
namespace {

template <int kParts>
class Appraiser {
 public:
  explicit Appraiser(const AdaptiveBatch& batch) : batch_(batch), watch_(batch_.watch) {}

  // Brings everything up to date.
  void review() {
    notice_changes();
    for (int link = 0; link < watch_.links; ++link) reprice(link);
    for (int word = 0; word < watch_.mask_words; ++word) refresh(word, ~std::uint64_t{0});
  }

  Choice place() {
    notice_changes();
    for (int rank = 0, too_dear = 0; rank < watch_.candidates && too_dear < kPatience; ++rank) {
      const int width = watch_.widths[watch_.formats[rank]];
      const Hops hops(watch_.paths, watch_.first_path + rank);
      double price = 0;
      for (const LinkId link : hops) price += batch_.prices[link].price;
      RowWords starts;
      if (width * price >= least_) {
        ++too_dear;
      } else if (find_starts<kParts>(watch_, rank, width, starts)) {
        appraise(rank, width, hops, width * price, starts);
      }
    }
    return best_;
  }

 private:
  static constexpr int kClasses = AdaptiveBatch::kClasses;
  static constexpr int kPatience = 8;  // candidates whose price alone is too high
  static constexpr int kOneLoad = 57;  // bits, from any bit of the first byte

  int words() const { return words_of<kParts>(watch_); }
  std::uint64_t* starts_of(int outlook) const { return batch_.starts + std::ptrdiff_t{outlook} * (words() + 1) + 1; }

  void notice_changes() {
    for_each_change<kParts>(watch_, [&](int link, int /*lowest*/, int /*highest*/) {
      int free = 0;
      for (int word = 0; word < words(); ++word) free += __builtin_popcountll(link_row(watch_, link)[word]);
      batch_.prices[link].free = free;
      reprice(link);
      for (int word = 0; word < watch_.mask_words; ++word) batch_.stale[word] |= routes_on(watch_, link)[word];
    });
  }

  void reprice(int link) {
    LinkPrice& own = batch_.prices[link];
    const double room = (0.2 * own.free + 0.8 * own.usual_free) / batch_.mean_free;
    own.price = 0.29 * own.weight * (0.65 + __builtin_exp(1.6 * (1 - room)));
  }

  // Recounts the stale routes of the wanted ones' pairs. Most go stale several times before they are wanted.
  void refresh(int word, std::uint64_t wanted) {
    static_assert(AdaptiveBatch::kRoutes == 2);
    constexpr std::uint64_t kFirsts = 0x5555555555555555;
    const std::uint64_t routes = batch_.stale[word] & ((wanted | wanted >> 1) & kFirsts) * 3;
    batch_.stale[word] ^= routes;
    for_each_bit(&routes, 1, [&](int bit) { count_windows(64 * word + bit); });
    const std::uint64_t pairs = (routes | routes >> 1) & kFirsts;
    for_each_bit(&pairs, 1, [&](int bit) { weigh(64 * word + bit); });
  }

  void count_windows(int route) {
    const std::uint32_t path = watch_.path_of_route[route];
    const Hops hops(watch_.paths, path);
    const BitRow<kParts> free =
        hops.past - hops.first < AdaptiveBatch::kLongRoute
            ? free_on<kParts>(watch_.paths, path)
            : BitRow<kParts>::all_but_one(watch_.paths.plane, hops.first, static_cast<int>(hops.past - hops.first));
    for (int outlook = route * kClasses; outlook < route * kClasses + batch_.classes; ++outlook) {
      RowWords starts;
      BitRow<kParts>(free).starts_of_branchless(batch_.outlooks[outlook].width).write(starts);
      int windows = 0;
      for (int word = 0; word < words(); ++word)
        windows += __builtin_popcountll(starts_of(outlook)[word] = starts[word]);
      batch_.outlooks[outlook].windows = windows;
    }
  }

  void weigh(int first_route) {
    for (int size = 0; size < batch_.classes; ++size) {
      Outlook& first = batch_.outlooks[first_route * kClasses + size];
      Outlook& second = batch_.outlooks[(first_route + 1) * kClasses + size];
      Need& need = batch_.needs[first_route / 2 * kClasses + size];
      const float supply =
          1 + first.worth * static_cast<float>(first.windows) + second.worth * static_cast<float>(second.windows);
      need.now = 1 / (supply * supply);
      first.weight = static_cast<std::int32_t>((need.now + need.usual) * first.scale);
      second.weight = static_cast<std::int32_t>((need.now + need.usual) * second.scale);
    }
  }

  // Lists the first outlook of each route that shares a link with the path.
  int list_sharing(Hops hops) {
    find_sharing(watch_, hops);
    for (int word = 0; word < watch_.mask_words; ++word) refresh(word, watch_.sharing[word]);
    int count = 0;
    for_each_bit(watch_.sharing, watch_.mask_words, [&](int route) { batch_.listed[count++] = route * kClasses; });
    return count;
  }

  // Of so many bits below `past`, which may reach into the word before the row.
  static int count_below(const std::uint64_t* row, int past, int count) {
    std::uint64_t bits = 0;
    __builtin_memcpy(&bits, reinterpret_cast<const char*>(row - 1) + (past + 7) / 8, sizeof bits);
    return __builtin_popcountll(bits << (-past & 7) >> (64 - count));
  }

  // The weighted windows that a channel destroys. It may stop once they reach `enough`.
  template <int kSizes, bool kNarrow>
  double loss(int listed, int first, int width, double enough) const {
    std::int64_t sum = 0;
    for (int k = 0; k < listed && static_cast<double>(sum) < enough;) {
      for (const int end = k + 16 < listed ? k + 16 : listed; k < end; ++k) {
        for (int size = 0; size < kSizes; ++size) {
          const Outlook& outlook = (batch_.outlooks + batch_.listed[k])[size];
          const std::uint64_t* starts = starts_of(batch_.listed[k]) + size * (words() + 1);
          int past = first + width;
          int count = outlook.width + width - 1;
          if constexpr (!kNarrow) {
            if (outlook.windows == 0) continue;
            for (count = count < past ? count : past; count > kOneLoad; count -= kOneLoad, past -= kOneLoad)
              sum += std::int64_t{outlook.weight} * count_below(starts, past, kOneLoad);
          }
          sum += std::int64_t{outlook.weight} * count_below(starts, past, count);
        }
      }
    }
    return static_cast<double>(sum);
  }

  // What it costs to leave this slice free beside the channel.
  double neighbour(Hops hops, int slice) const {
    double sum = 0;
    if (slice < 0 || slice >= watch_.paths.slices) return sum;
    for (const LinkId link : hops) {
      const auto free = static_cast<int>(link_row(watch_, link)[slice >> 6] >> (slice & 63) & 1);
      sum += free * (0.025 * batch_.prices[link].price - 0.018 * batch_.mean_weight);
    }
    return sum;
  }

  void appraise(int rank, int width, Hops hops, double price, const std::uint64_t* starts) {
    int listed = -1;
    const auto consider = [&](int first) {
      double cost = price + 0.022 * batch_.mean_weight * width * first / watch_.paths.slices +
                    neighbour(hops, first - 1) + neighbour(hops, first + width);
      if (cost >= least_) return;
      if (listed < 0) listed = list_sharing(hops);
      const double enough = least_ - cost + 1;
      cost += batch_.widest + width - 1 > kOneLoad ? loss<kClasses, false>(listed, first, width, enough)
              : batch_.classes == 1                ? loss<1, true>(listed, first, width, enough)
                                                   : loss<kClasses, true>(listed, first, width, enough);
      if (cost >= least_) return;
      least_ = cost;
      best_ = {rank, first, width};
    };
    for_each_run(starts, words(), [&](int first, int last) {
      consider(first);
      if (last > first) consider(last);
    });
  }

  const AdaptiveBatch batch_;  // a copy that the stores cannot alias
  const WatchBatch& watch_;
  Choice best_;
  double least_ = __builtin_huge_val();
};

template <int kParts>
[[gnu::flatten]] Choice place_adaptively(const AdaptiveBatch& batch) {
  return Appraiser<kParts>(batch).place();
}

}  // namespace
}  // namespace eonsim
