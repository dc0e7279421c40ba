#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/network.h"

namespace eonsim {

// What one transponder does in one transmission format.
struct Modulation {
  Mbps rate = 0;
  int slices = 0;
  std::int64_t reach_metres = 0;

  static constexpr std::int64_t kAnyDistance = std::int64_t{1} << 50;

  constexpr int regenerators(std::int64_t metres) const {
    return metres > 0 ? static_cast<int>((metres - 1) / reach_metres) : 0;
  }
  // For a positive rate.
  constexpr int width(Mbps wanted, int guard) const { return ((wanted - 1) / rate + 1) * slices + guard; }
  constexpr int transponders(int width, int guard) const { return width > guard ? (width - guard) / slices : 0; }
  constexpr Mbps capacity(int width, int guard) const { return transponders(width, guard) * rate; }
};

// Goścień's table: BPSK, QPSK, 16-QAM and 32-QAM.
inline std::vector<Modulation> paper_modulations() {
  return {{50'000, 3, 6'300'000}, {100'000, 3, 3'500'000}, {150'000, 3, 1'200'000}, {200'000, 3, 600'000}};
}

// Of the formats that need the fewest regenerators, the one with the most Gb/s per slice.
constexpr int choose_modulation(std::span<const Modulation> table, std::int64_t metres) {
  int best = 0;
  for (int k = 1; k < static_cast<int>(table.size()); ++k) {
    const int more = table[k].regenerators(metres) - table[best].regenerators(metres);
    const bool denser =
        std::int64_t{table[k].rate} * table[best].slices > std::int64_t{table[best].rate} * table[k].slices;
    if (more < 0 || (more == 0 && denser)) best = k;
  }
  return best;
}

}  // namespace eonsim
