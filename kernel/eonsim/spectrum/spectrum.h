// The spectrum of a network: a row of bits for each directed link, in which 1 is a free slice. Searches and changes go
// through the vector kernels for rows of this length, and the small functions that call them are here to be inlined.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/network/spectrum_plan.h"
#include "eonsim/simd/kernels.h"
#include "eonsim/spectrum/search_data.h"
#include "eonsim/support/aligned.h"

namespace eonsim {

// Which slices of each directed link are free. Every search returns a first slice, or −1.
class Spectrum {
 public:
  using Links = std::span<const LinkId>;
  // A run of requests prefetches this many bytes from the start of the object.
  static constexpr std::size_t kHotBytes = 192;

  // A Searcher needs `narrowest`, the least width that it will look for; nothing else does.
  Spectrum(int links, int slices, int guard, const Kernels& kernels, int narrowest = 0);
  Spectrum(int links, const SpectrumPlan& plan, const Kernels& kernels, int narrowest = 0);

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
    return std::span(bits_).subspan(std::size_t{1} * link * stride_, words_);
  }
  // Writes the slices that are free on all the links. `bits` needs room for kMaxRow bits.
  void free_bits(Links links, std::uint64_t* bits) const { starts(links, 1, bits); }
  // Writes the first slices of all free channels of this width, which must fit the band.
  void starts(Links links, int width, std::uint64_t* bits) const {
    kernels_.starts(rows(), links.data(), hops(links), width, bits);
  }
  bool is_free(int link, int slice) const { return (bits_[link * stride_ + slice / 64] >> slice % 64 & 1) != 0; }

  // False, too, for a channel that leaves the band.
  bool is_free(Links links, int first, int width) const {
    return first >= 0 && width > 0 && width <= slices_ - first &&
           kernels_.is_free(rows(), links.data(), hops(links), first, width);
  }
  int first_fit(Links links, int width) const {
    return width <= slices_ ? kernels_.first_fit(rows(), links.data(), hops(links), width) : -1;
  }
  // The lowest free channel that starts at `from` or above.
  int first_fit(Links links, int width, int from) const;
  // Whether not even the narrowest channel fits.
  bool is_full(LinkId link) const { return first_fit({&link, 1}, narrowest_) < 0; }
  // Whether each link, taken alone, has a gap of this width.
  bool each_has_room(Links links, int width) const;
  int last_fit(Links links, int width) const { return last_fit(rows(), links, width); }
  // Last-fit on the caller's own rows, which must be laid out as this spectrum's.
  int last_fit(const SpectrumPlanes& own, Links links, int width) const;
  // The start of the narrowest gap that is wide enough, and of the lowest among equals.
  int best_fit(Links links, int width) const;

  void occupy(Links links, int first, int width) { toggle(links, first, width, width); }
  // `links` must outlive the spectrum, which remembers its latest releases for a Searcher.
  void release(Links links, int first, int width) {
    toggle(links, first, width, -width);
    latest_releases_[releases_ % kRememberedReleases] = {.links = links.data(),
                                                         .hops = hops(links),
                                                         .first = static_cast<std::uint16_t>(first),
                                                         .width = static_cast<std::uint16_t>(width)};
    ++releases_;
  }
  // Occupies for a sign of 1 and releases for −1, without a loop. For a short path, and only without a Searcher.
  void flip(const RowsOfPath& path, int first, int width, int sign) {
    kernels_.flip({bits_.data(), stride_}, path, first, width);
    used_slices_ += std::int64_t{sign} * width * path.hops;
  }
  std::uint64_t changes() const { return changes_; }
  std::uint64_t releases() const { return releases_; }
  // Releases are numbered from 0, and only the latest kRememberedReleases are kept.
  const Release& release_number(std::uint64_t number) const { return latest_releases_[number % kRememberedReleases]; }

  // A kernel that writes through rows() must report here.
  void set_used_slices(std::int64_t count) { used_slices_ = count; }
  // These two change slices without counting them as used, and without telling a Searcher.
  void occupy_uncounted(const ClosedSlices& slices) {
    kernels_.toggle[RowKernels::kOccupy](rows(), &slices.link, 1, slices.first, slices.count);
  }
  void release_uncounted(const ClosedSlices& slices) {
    kernels_.toggle[RowKernels::kRelease](rows(), &slices.link, 1, slices.first, slices.count);
  }
  SpectrumPlanes rows() const {
    auto* bits = const_cast<std::uint64_t*>(bits_.data());
    return {.free_bits = bits,
            .start_bits = bits + start_plane_,
            .columns = column_length_ > 0 ? bits + column_plane_ : nullptr,
            .stride = stride_,
            .narrowest = narrowest_,
            .column_length = column_length_};
  }
  const RowKernels& kernels() const { return kernels_; }

 private:
  static int hops(Links links) { return static_cast<int>(links.size()); }
  // `change` is what each link's used slices grow by: the width, or minus the width.
  void toggle(Links links, int first, int width, int change) {
    const int kernel = change < 0 ? RowKernels::kRelease : RowKernels::kOccupy;
    kernels_.toggle[kernel](rows(), links.data(), hops(links), first, width);
    ++changes_;
    used_slices_ += std::int64_t{change} * hops(links);
  }

  int links_;
  int slices_;
  int guard_;
  int words_;
  int stride_;
  int narrowest_;
  int column_length_;
  int start_plane_;   // where the starts begin in bits_; 0 if the free slices serve as starts
  int column_plane_;  // where the columns begin in bits_
  RowKernels kernels_;
  Aligned<std::uint64_t> bits_;

  std::int64_t used_slices_ = 0;
  std::int64_t absent_slices_ = 0;
  BandLayout layout_ = {slices_};
  std::uint64_t changes_ = 0;
  std::uint64_t releases_ = 0;
  std::array<Release, kRememberedReleases> latest_releases_{};
};

}  // namespace eonsim
