// DeepRMSA's five values for each candidate path (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/learning/observation_batch.h"
#include "eonsim/requests/paths_simd.h"

namespace eonsim {
namespace {

// No branch depends on the spectrum, but for gaps of 63 slices and more: each would be a toss-up.
template <int kParts>
[[gnu::flatten]] void observe_paths(const ObservationBatch& shared) {
  const ObservationBatch batch = shared;  // a copy that the stores cannot alias
  const int words = (batch.all.slices + 63) / 64;
  if (kParts > 0 && words > kParts * kWordLanes) __builtin_unreachable();
  const float per_half = 2 / static_cast<float>(batch.all.slices);
  for (int path = 0; path < batch.paths; ++path) {
    const int asked = batch.widths[batch.formats[path]];
    const int width = asked <= batch.all.slices ? asked : batch.all.slices + 1;
    RowWords both[2];
    auto& [bits, starts] = both;
    BitRow<kParts> row = free_on<kParts>(batch.all, batch.first_path + path);
    row.write(bits);
    row.starts_soon(width).write(starts);
    bits[words] = bits[words + 1] = 0;

    int free = 0;
    int gaps = 0;
    int none = -1;  // all ones until a start is found
    int first = 0;
    std::uint64_t below = 0;
    for (int word = 0; word < words; below = bits[word++] >> 63) {
      free += __builtin_popcountll(bits[word]);
      gaps += __builtin_popcountll(bits[word] & ~(bits[word] << 1 | below));
      const int empty = -static_cast<int>(starts[word] == 0);
      first |= (64 * word + __builtin_ctzll(starts[word] | std::uint64_t{1} << 63)) & none & ~empty;
      none &= empty;
    }
    batch.firsts[path] = static_cast<std::int16_t>(first | none);
    float* values = batch.values + std::ptrdiff_t{path} * ObservationBatch::kValues;
    values[0] = static_cast<float>(first) * per_half - 1;
    values[1] = static_cast<float>(run_from(bits, first) & ~none) * 0.125F - 1;
    values[2] = (static_cast<float>(width) - 5.5F) * (1 / 3.5F);
    values[3] = static_cast<float>(free) * per_half - 1;
    values[4] = static_cast<float>(free) / static_cast<float>(4 * gaps + static_cast<int>(gaps == 0)) - 1;
  }
}

}  // namespace
}  // namespace eonsim
