// DeepRMSA's five values for each candidate path (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/batch.h"
#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

template <int kParts>
Row<kParts> free_on(const SurveyBatch& batch, int path) {
  if (batch.rows_of_path != nullptr && batch.rows_of_path[path].hops <= RowsOfPath::kHops)
    return {batch.rows.free(), batch.rows_of_path[path]};
  const std::uint32_t* hops = batch.first_hop_of_path + path;
  return {batch.rows.free(), batch.link_of_hop + hops[0], static_cast<int>(hops[1] - hops[0])};
}

// The set bits from `first` on. A word of zeros follows the row.
inline int run_from(const std::uint64_t* bits, unsigned first) {
  for (unsigned next = first;; next += 63) {
    const std::uint64_t window = bits[next / 64] >> next % 64 | bits[next / 64 + 1] << 1 << (63 - next % 64);
    const int run = __builtin_ctzll(~window | std::uint64_t{1} << 63);
    if (run < 63) return static_cast<int>(next - first) + run;
  }
}

// No branch depends on the spectrum, but for gaps of 63 slices and more: each would be a toss-up.
template <int kParts>
[[gnu::flatten]] void survey_paths(const SurveyBatch& shared) {
  const SurveyBatch batch = shared;  // a copy that the stores cannot alias
  const int words = (batch.slices + 63) / 64;
  if (kParts > 0 && words > kParts * kWordLanes) __builtin_unreachable();
  const float per_half = 2 / static_cast<float>(batch.slices);
  for (int path = 0; path < batch.paths; ++path) {
    const int asked = batch.widths[batch.format_of_path[path]];
    const int width = asked <= batch.slices ? asked : batch.slices + 1;
    std::uint64_t both[2][kMaxSlices / 64 + 2];
    auto& [bits, starts] = both;
    Row<kParts> row = free_on<kParts>(batch, path);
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
    float* values = batch.values + std::ptrdiff_t{path} * SurveyBatch::kValues;
    values[0] = static_cast<float>(first) * per_half - 1;
    values[1] = static_cast<float>(run_from(bits, first) & ~none) * 0.125F - 1;
    values[2] = (static_cast<float>(width) - 5.5F) * (1 / 3.5F);
    values[3] = static_cast<float>(free) * per_half - 1;
    values[4] = static_cast<float>(free) / static_cast<float>(4 * gaps + static_cast<int>(gaps == 0)) - 1;
  }
}

}  // namespace
}  // namespace eonsim
