// The spectrum of a network: a row of bits for each directed link, in which 1 is a free slice. Searches and changes go
// through the vector kernels for rows of this length, and the small functions that call them are here to be inlined.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/network/spectrum_plan.h"
#include "eonsim/plugins.h"
#include "eonsim/simd/kernels.h"
#include "eonsim/spectrum/row_kernels.h"
#include "eonsim/support/aligned.h"

namespace eonsim {

// Which slices of each directed link are free. Every search returns a first slice, or −1.
class Spectrum {
 public:
  using Links = std::span<const LinkId>;
  // A run of requests prefetches this many bytes from the start of the object.
  static constexpr std::size_t kHotBytes = 128;

  // The caller promises to occupy and release no fewer than `narrowest` slices at a time, which makes searches faster.
  Spectrum(int links, int slices, int guard, const Kernels& kernels, int narrowest = 1);
  Spectrum(int links, const SpectrumPlan& plan, const Kernels& kernels, int narrowest = 1);

  int links() const { return links_; }
  int slices() const { return slices_; }
  const BandLayout& layout() const { return layout_; }
  int guard() const { return guard_; }
  int free_slices(int link) const;
  // The occupied and the reserved slices of all links.
  std::int64_t used_slices() const { return used_slices_; }
  // The slices that links lack because they have fewer than the band.
  std::int64_t absent_slices() const { return absent_slices_; }
  std::span<const std::uint64_t> free_bits(int link) const {
    return {plane().bits + std::size_t{1} * link * stride_, static_cast<std::size_t>(words_)};
  }
  // Writes the slices that are free on all the links. `bits` needs room for kMaxRow bits.
  void free_bits(Links links, std::uint64_t* bits) const { starts(links, 1, bits); }
  // Writes the first slices of all free channels of this width, which must fit the band.
  void starts(Links links, int width, std::uint64_t* bits) const {
    kernels_.starts(plane(), links.data(), hops(links), width, bits);
  }
  FreeSlices gaps(LinkId link) const { return {*this, {&link, 1}}; }
  bool is_free(int link, int slice) const { return (free_bits(link)[slice / 64] >> slice % 64 & 1) != 0; }

  // False, too, for a channel that leaves the band.
  bool is_free(Links links, int first, int width) const {
    return first >= 0 && width > 0 && width <= slices_ - first &&
           kernels_.is_free(plane(), links.data(), hops(links), first, width);
  }
  int first_fit(Links links, int width) const {
    return width <= slices_ ? kernels_.first_fit(plane(), links.data(), hops(links), width) : -1;
  }
  // The lowest free channel that starts at `from` or above.
  int first_fit(Links links, int width, int from) const;
  // Whether each link, taken alone, has a gap of this width.
  bool each_has_room(Links links, int width) const;
  int last_fit(Links links, int width) const;
  // The start of the narrowest gap that is wide enough, and of the lowest among equals.
  int best_fit(Links links, int width) const;

  void occupy(Links links, int first, int width) {
    toggle(links, first, width);
    used_slices_ += std::int64_t{width} * hops(links);
  }
  void release(Links links, int first, int width) {
    toggle(links, first, width);
    used_slices_ -= std::int64_t{width} * hops(links);
  }
  // Occupies for a sign of 1 and releases for −1, without a loop. The path must be short.
  void flip(const RowsOfPath& path, int first, int width, int sign) {
    kernels_.flip(plane(), path, first, width);
    used_slices_ += std::int64_t{sign} * width * path.hops;
  }

  // A kernel that writes through plane() must report here.
  void set_used_slices(std::int64_t count) { used_slices_ = count; }
  // Closes free slices or opens closed ones, without counting them as used.
  void toggle_uncounted(const ClosedSlices& slices) {
    kernels_.toggle(plane(), &slices.link, 1, slices.first, slices.count);
  }
  Plane plane() const {
    return {.bits = const_cast<std::uint64_t*>(bits_.data()) + kLineWords,
            .stride = stride_,
            .shortest_busy_run = shortest_busy_run_};
  }
  int words() const { return words_; }

 private:
  static int hops(Links links) { return static_cast<int>(links.size()); }
  void toggle(Links links, int first, int width) {
    assert(width >= shortest_busy_run_);
    kernels_.toggle(plane(), links.data(), hops(links), first, width);
  }

  int links_;
  int slices_;
  int guard_;
  int words_;
  int stride_;
  int shortest_busy_run_;
  RowKernels kernels_;
  Aligned<std::uint64_t> bits_;  // with a spare line at each end, for words that are read at any byte of a row

  std::int64_t used_slices_ = 0;
  std::int64_t absent_slices_ = 0;
  BandLayout layout_ = {slices_};
};

}  // namespace eonsim
