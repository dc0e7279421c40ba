// Modulation formats, and the rules that say which of them work on a path: by reach, or by signal-to-noise ratio. A
// format then gives the slices that a rate needs, and the rate that a channel carries.
#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include "eonsim/network/graph.h"

namespace eonsim {

// What one transponder does in one transmission format.
struct Modulation {
  Mbps rate = 0;
  int slices = 0;
  std::int64_t reach_metres = 0;
  double snr_db = std::numeric_limits<double>::quiet_NaN();  // the least at which it works

  static constexpr std::int64_t kAnyDistance = std::int64_t{1} << 50;

  constexpr int regenerators(std::int64_t metres) const {
    return metres > 0 ? static_cast<int>((metres - 1) / reach_metres) : 0;
  }
  constexpr bool is_denser(const Modulation& other) const {
    return std::int64_t{rate} * other.slices > std::int64_t{other.rate} * slices;
  }
  // The slices, guard included, that a positive rate needs in whole transponders.
  constexpr int width(Mbps wanted, int guard) const { return ((wanted - 1) / rate + 1) * slices + guard; }
  constexpr int transponders(int width, int guard) const { return width > guard ? (width - guard) / slices : 0; }
  constexpr Mbps capacity(int width, int guard) const { return transponders(width, guard) * rate; }
};

// Every capacity is a multiple of this.
inline Mbps common_rate(std::span<const Modulation> formats) {
  Mbps common = 0;
  for (const Modulation& format : formats) common = std::gcd(common, format.rate);
  return common;
}

// Goścień's table: BPSK, QPSK, 8-QAM and 16-QAM.
inline std::vector<Modulation> paper_modulations() {
  return {{.rate = 50'000, .slices = 3, .reach_metres = 6'300'000, .snr_db = 3.71},
          {.rate = 100'000, .slices = 3, .reach_metres = 3'500'000, .snr_db = 6.72},
          {.rate = 150'000, .slices = 3, .reach_metres = 1'200'000, .snr_db = 10.84},
          {.rate = 200'000, .slices = 3, .reach_metres = 600'000, .snr_db = 13.24}};
}

// Of the formats that need the fewest regenerators, the one with the most Gb/s per slice.
constexpr int choose_modulation(std::span<const Modulation> table, std::int64_t metres) {
  int best = 0;
  for (int k = 1; k < static_cast<int>(table.size()); ++k) {
    const int more = table[k].regenerators(metres) - table[best].regenerators(metres);
    if (more < 0 || (more == 0 && table[k].is_denser(table[best]))) best = k;
  }
  return best;
}

// The densest of those that work at this signal-to-noise ratio, or −1.
constexpr int choose_by_snr(std::span<const Modulation> table, double snr_db) {
  int best = -1;
  for (int k = 0; k < static_cast<int>(table.size()); ++k) {
    if (snr_db >= table[k].snr_db && (best < 0 || table[k].is_denser(table[best]))) best = k;
  }
  return best;
}

// What decides whether a format works on a path.
enum class FormatLimit : std::uint8_t { kReach, kSnr };

// Whether `format` works on every path on which `other` does.
constexpr bool is_as_robust(const Modulation& format, const Modulation& other, FormatLimit limit) {
  return limit == FormatLimit::kSnr ? format.snr_db <= other.snr_db : format.reach_metres >= other.reach_metres;
}

// The numbers of the formats, from the most robust to the most demanding.
inline std::vector<int> formats_by_robustness(std::span<const Modulation> table, FormatLimit limit) {
  std::vector<int> numbers(table.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::ranges::stable_sort(numbers, [&](int a, int b) { return !is_as_robust(table[b], table[a], limit); });
  return numbers;
}

// The formats that work on a path. They are those that are as robust as the most demanding of them, so the number of
// that one stands for them all. A request may take any of them.
class WorkingFormats {
 public:
  struct Need {
    int width;  // in slices, guard included
    int transponders;
    friend auto operator<=>(const Need&, const Need&) = default;
  };

  WorkingFormats(std::span<const Modulation> table, FormatLimit limit, int most_demanding)
      : table_(table), limit_(limit), most_demanding_(table[most_demanding]) {}

  // What this rate needs in the best format: the one that needs the fewest slices, and then the fewest transponders.
  Need narrowest(Mbps rate, int guard) const {
    Need least = {std::numeric_limits<int>::max(), 0};
    for (const Modulation& format : table_) {
      if (!contains(format)) continue;
      const int width = format.width(rate, guard);
      least = std::min(least, Need{width, format.transponders(width, guard)});
    }
    return least;
  }

  // The most that any of them carries in a channel of this width.
  Mbps capacity(int width, int guard) const {
    Mbps most = 0;
    for (const Modulation& format : table_) {
      if (contains(format)) most = std::max(most, format.capacity(width, guard));
    }
    return most;
  }

  const Modulation& densest() const {
    const Modulation* best = nullptr;
    for (const Modulation& format : table_) {
      if (contains(format) && (best == nullptr || format.is_denser(*best))) best = &format;
    }
    return best != nullptr ? *best : most_demanding_;
  }

 private:
  bool contains(const Modulation& format) const { return is_as_robust(format, most_demanding_, limit_); }

  std::span<const Modulation> table_;
  FormatLimit limit_;
  const Modulation& most_demanding_;
};

// Gives a path its format: by its length, or if there is noise for each link, by the sum of that.
struct FormatRule {
  struct Rating {
    int format;  // the densest that works, or −1
    int regenerators;
    double gsnr_db;
    std::int64_t metres;
  };

  Rating rate(const Graph& graph, std::span<const LinkId> links) const {
    std::int64_t metres = 0;
    for (const LinkId link : links) metres += graph.metres(link);
    if (noise_of_link.empty()) {
      const int format = choose_modulation(formats, metres);
      return {.format = format,
              .regenerators = formats[format].regenerators(metres),
              .gsnr_db = std::numeric_limits<double>::quiet_NaN(),
              .metres = metres};
    }
    constexpr double kLeastNoise = 1e-10;  // a path without noise gets 100 dB
    double noise = 0;
    for (const LinkId link : links) noise += noise_of_link[link];
    const double gsnr_db = -10 * std::log10(std::max(noise, kLeastNoise));
    return {
        .format = choose_by_snr(formats, gsnr_db - margin_db), .regenerators = 0, .gsnr_db = gsnr_db, .metres = metres};
  }

  FormatLimit limit() const { return noise_of_link.empty() ? FormatLimit::kReach : FormatLimit::kSnr; }

  // The most demanding of the formats that work on a path, which must have one. By reach, the formats that work are
  // those with the fewest regenerators.
  int most_demanding(const Rating& path) const {
    int found = path.format;
    for (int k = 0; k < std::ssize(formats); ++k) {
      const bool works = limit() == FormatLimit::kSnr ? path.gsnr_db - margin_db >= formats[k].snr_db
                                                      : formats[k].regenerators(path.metres) == path.regenerators;
      if (works && !is_as_robust(formats[k], formats[found], limit())) found = k;
    }
    return found;
  }

  std::span<const Modulation> formats = {};
  std::span<const double> noise_of_link = {};
  double margin_db = 0;
};

}  // namespace eonsim
