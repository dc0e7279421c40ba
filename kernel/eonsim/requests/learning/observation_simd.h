// Describes each candidate path to a learning agent by DeepRMSA's five values: the start and the width of the first gap
// that fits, the slices needed, the free slices, and the mean width of a gap. See simd/lanes.h for how it is compiled.
#pragma once

#include <cstdint>

#include "eonsim/requests/learning/observation_batch.h"
#include "eonsim/requests/paths_simd.h"

namespace eonsim {
namespace {

// An observation has each of these sizes, in slices, as (size − centre) / scale.
inline constexpr float kFirstGapScale = 8;  // also its centre
inline constexpr float kNeededCentre = 5.5F;
inline constexpr float kNeededScale = 3.5F;
inline constexpr int kMeanGapScale = 4;  // also its centre

// A branch on the spectrum could not be predicted, so there is none, except for gaps of 63 slices and more.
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
    row.starts_of_branchless(width).write(starts);
    bits[words] = 0;
    bits[words + 1] = 0;

    int free = 0;
    int gaps = 0;
    int none = -1;  // all ones until a start is found
    int first = 0;
    std::uint64_t below = 0;  // the top bit of the word before
    for (int word = 0; word < words; ++word) {
      free += __builtin_popcountll(bits[word]);
      // Count the slices at which a gap begins, as for_each_run() finds them.
      gaps += __builtin_popcountll(bits[word] & ~(bits[word] << 1 | below));
      // The masks let only the first word that has a start through. Words with the starts {}, {3} and {5} have
      // `none & ~empty` = 0, −1 and 0, and so give 64 + 3. The top bit keeps the count of zeros defined.
      const int empty = -static_cast<int>(starts[word] == 0);
      first |= (64 * word + __builtin_ctzll(starts[word] | std::uint64_t{1} << 63)) & none & ~empty;
      none &= empty;
      below = bits[word] >> 63;
    }
    batch.firsts[path] = static_cast<std::int16_t>(first | none);
    float* values = batch.values + std::ptrdiff_t{path} * ObservationBatch::kValues;
    values[0] = static_cast<float>(first) * per_half - 1;
    values[1] = static_cast<float>(run_from(bits, first) & ~none) * (1 / kFirstGapScale) - 1;
    values[2] = (static_cast<float>(width) - kNeededCentre) * (1 / kNeededScale);
    values[3] = static_cast<float>(free) * per_half - 1;
    values[4] = static_cast<float>(free) / static_cast<float>(kMeanGapScale * gaps + static_cast<int>(gaps == 0)) - 1;
  }
}

}  // namespace
}  // namespace eonsim
