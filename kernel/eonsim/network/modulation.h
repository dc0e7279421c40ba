#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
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
  // For a positive rate.
  constexpr int width(Mbps wanted, int guard) const { return ((wanted - 1) / rate + 1) * slices + guard; }
  constexpr int transponders(int width, int guard) const { return width > guard ? (width - guard) / slices : 0; }
  constexpr Mbps capacity(int width, int guard) const { return transponders(width, guard) * rate; }
};

// Goścień's table: BPSK, QPSK, 8-QAM and 16-QAM.
inline std::vector<Modulation> paper_modulations() {
  return {{50'000, 3, 6'300'000, 3.71},
          {100'000, 3, 3'500'000, 6.72},
          {150'000, 3, 1'200'000, 10.84},
          {200'000, 3, 600'000, 13.24}};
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

// Gives a path its format: by its length, or if there is noise for each link, by the sum of that.
struct FormatRule {
  struct Rating {
    int format;  // −1 if none works
    int regenerators;
    double gsnr_db;
    std::int64_t metres;
  };

  Rating rate(const Graph& graph, std::span<const LinkId> links) const {
    std::int64_t metres = 0;
    double noise = 0;
    for (const LinkId link : links) metres += graph.metres(link);
    if (noise_of_link.empty()) {
      const int format = choose_modulation(formats, metres);
      return {format, formats[format].regenerators(metres), std::numeric_limits<double>::quiet_NaN(), metres};
    }
    for (const LinkId link : links) noise += noise_of_link[link];
    const double gsnr_db = -10 * std::log10(std::max(noise, 1e-10));
    return {choose_by_snr(formats, gsnr_db - margin_db), 0, gsnr_db, metres};
  }

  std::span<const Modulation> formats = {};
  std::span<const double> noise_of_link = {};
  double margin_db = 0;
};

}  // namespace eonsim
