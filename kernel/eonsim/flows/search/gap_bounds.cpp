// The tables of weights and of tightness, and the count from scratch. gap_bounds_simd.h keeps the sums during a run.
#include "eonsim/flows/search/gap_bounds.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "eonsim/spectrum/spectrum.h"

namespace eonsim {
namespace {

// This leaves room in a word for the sum over the longest row.
constexpr int kHighestExponent = 54;

// The weight doubles with each slice that whole transponders can use.
std::uint64_t weight_of(int gap, int transponder_slices, int guard) {
  if (gap >= GapBounds::kLongestGap) return std::uint64_t{1} << kHighestExponent;
  const int usable = std::max(gap - guard, 0) / transponder_slices * transponder_slices;
  return usable > 0 ? std::uint64_t{1} << std::min(usable, kHighestExponent) : 0;
}

}  // namespace

GapBounds::GapBounds(std::span<const Modulation> formats, int guard) {
  const int transponder_slices = std::ranges::min(formats, {}, &Modulation::slices).slices;
  for (int gap = 0; gap < std::ssize(weight_of_gap); ++gap)
    weight_of_gap[gap] = weight_of(gap, transponder_slices, guard);

  // Above this rate, every format needs a gap of the greatest weight.
  std::int64_t highest_rate = 0;
  for (const Modulation& format : formats)
    highest_rate = std::max(highest_rate, std::int64_t{format.rate} * (kLongestGap / format.slices + 1));
  highest_rate = std::min<std::int64_t>(highest_rate, INT32_MAX - 1);
  const auto step = static_cast<Mbps>(std::max<std::int64_t>(common_rate(formats), highest_rate / kMostRateSteps + 1));
  rate_step = Divisor(step);
  last_step = static_cast<int>(highest_rate / step);
  for (int number = 0; number <= last_step; ++number) {
    for (int index = 0; index < std::ssize(formats); ++index) {
      const Modulation& format = formats[index];
      const std::int64_t width = (std::int64_t{number} * step / format.rate + 1) * format.slices + guard;
      const int tightest_with_room = std::countl_zero(weight_of_gap[std::min<std::int64_t>(width, kLongestGap)]);
      // Formats that share the last entry get the most lenient of their values.
      std::uint8_t& entry = too_tight[number][std::min(index, Selectors::kTableBytes - 1)];
      entry = std::max<int>(entry, tightest_with_room + 1);
    }
  }
}

void GapBounds::recount(const Spectrum& spectrum, std::span<const std::uint8_t> rank_of_link) {
  for (int link = 0; link < spectrum.links(); ++link) {
    sum_of_link[link] = 0;
    for (const Gap gap : spectrum.gaps(link)) sum_of_link[link] += weight_of_gap[std::min(gap.width, kLongestGap)];
    tightness_of_rank[rank_of_link[link]] = std::countl_zero(sum_of_link[link]);
  }
}

}  // namespace eonsim
