// The searches other than plain first-fit have a kernel write all starts of the channel, and then pick among those.
#include "eonsim/spectrum/spectrum.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "eonsim/support/limits.h"

namespace eonsim {
namespace {
using Starts = std::array<std::uint64_t, kMaxRow / 64>;
}

Spectrum::Spectrum(int links, int slices, int guard, const Kernels& kernels, int narrowest)
    : links_(links),
      slices_(slices),
      guard_(guard),
      words_((slices + 63) / 64),
      stride_(padded<std::uint64_t>(words_)),
      shortest_busy_run_(narrowest),
      kernels_(kernels.rows(words_)),
      bits_(std::size_t{1} * links * stride_ + 2 * kLineWords) {
  assert(narrowest >= 1);
  for (int link = 0; link < links; ++link)
    toggle_uncounted({.link = static_cast<LinkId>(link), .first = 0, .count = slices, .reserved = false});
}

Spectrum::Spectrum(int links, const SpectrumPlan& plan, const Kernels& kernels, int narrowest)
    : Spectrum(links, plan.slices, plan.guard, kernels, narrowest) {
  layout_ = plan.layout;
  for (const ClosedSlices& closed : plan.closed) {
    toggle_uncounted(closed);
    const bool may_lie_between_free_slices = closed.first > 0 && closed.first + closed.count < slices_;
    if (may_lie_between_free_slices) shortest_busy_run_ = std::min(shortest_busy_run_, closed.count);
    if (closed.reserved) {
      used_slices_ += closed.count;
    } else {
      absent_slices_ += closed.count;
    }
  }
}

int Spectrum::free_slices(int link) const {
  int count = 0;
  for (const std::uint64_t word : free_bits(link)) count += std::popcount(word);
  return count;
}

bool Spectrum::each_has_room(Links links, int width) const {
  return std::ranges::all_of(links, [&](const LinkId& link) { return first_fit({&link, 1}, width) >= 0; });
}

int Spectrum::first_fit(Links links, int width, int from) const {
  assert(from >= 0);
  if (width > slices_) return -1;
  Starts starts;
  kernels_.starts(plane(), links.data(), hops(links), width, starts.data());
  starts[from / 64] &= ~std::uint64_t{0} << from % 64;  // drops the starts below `from`
  for (int word = from / 64; word < words_; ++word) {
    if (starts[word] != 0) return 64 * word + std::countr_zero(starts[word]);
  }
  return -1;
}

int Spectrum::last_fit(Links links, int width) const {
  if (width > slices_) return -1;
  Starts starts;
  kernels_.starts(plane(), links.data(), hops(links), width, starts.data());
  for (int word = words_ - 1; word >= 0; --word) {
    if (starts[word] != 0) return 64 * word + 63 - std::countl_zero(starts[word]);
  }
  return -1;
}

// A gap that is k slices wider than the channel shows as a run of k + 1 starts, so the shortest run wins:
//
//   free          1 1 1 1 0 1 1 0
//   starts of 2   1 1 1 0 0 1 0 0    the best fit is slice 5
int Spectrum::best_fit(Links links, int width) const {
  if (width > slices_) return -1;
  Starts starts;
  kernels_.starts(plane(), links.data(), hops(links), width, starts.data());
  const int end = 64 * words_;
  constexpr std::uint64_t kSet = 0;
  constexpr std::uint64_t kClear = ~std::uint64_t{0};
  // The next set or clear bit at `from` or above. (from | 63) + 1 is the first bit of the next word.
  const auto next = [&](int from, std::uint64_t invert) {
    for (; from < end; from = (from | 63) + 1) {
      const std::uint64_t rest = (starts[from / 64] ^ invert) >> from % 64;
      if (rest != 0) return from + std::countr_zero(rest);
    }
    return end;
  };
  int best = -1;
  int shortest = end + 1;
  for (int first = next(0, kSet); first < end && shortest > 1;) {
    const int past = next(first, kClear);
    if (past - first < shortest) {
      shortest = past - first;
      best = first;
    }
    first = next(past, kSet);
  }
  return best;
}

}  // namespace eonsim
