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
  static constexpr std::size_t kHotBytes = 192;  // of this object, for a run of requests

  // A Searcher needs `narrowest`, the least width that it will look for; nothing else does.
  Spectrum(int links, int slices, int guard, const Kernels& kernels, int narrowest = 0);
  Spectrum(int links, const SpectrumPlan& band, const Kernels& kernels, int narrowest = 0);

  int links() const { return links_; }
  int slices() const { return slices_; }
  const BandLayout& lanes() const { return lanes_; }
  int guard() const { return guard_; }
  int free_slices(int link) const;
  // Reserved ones included.
  std::int64_t used_slices() const { return used_slices_; }
  // Past the links' own numbers.
  std::int64_t absent_slices() const { return absent_slices_; }
  std::span<const std::uint64_t> free_bits(int link) const {
    return std::span(bits_).subspan(std::size_t{1} * link * stride_, words_);
  }
  // Those that are free on all the links. `bits` needs room for kMaxRow.
  void free_bits(Links links, std::uint64_t* bits) const { starts(links, 1, bits); }
  // The same for the first slices of all free channels of a width that fits the band.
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
  // From a slice on.
  int first_fit(Links links, int width, int from) const;
  // Whether not even the narrowest channel fits.
  bool is_full(LinkId link) const { return first_fit({&link, 1}, narrowest_) < 0; }
  // Whether each link has such a gap by itself.
  bool each_has_room(Links links, int width) const;
  int last_fit(Links links, int width) const { return last_fit(rows(), links, width); }
  // The same on other rows of this band.
  int last_fit(const Rows& own, Links links, int width) const;
  int best_fit(Links links, int width) const;

  void occupy(Links links, int first, int width) { toggle(links, first, width, width); }
  // `links` must outlive the spectrum, which remembers its latest releases for a Searcher.
  void release(Links links, int first, int width) {
    toggle(links, first, width, -width);
    latest_releases_[releases_++ % kRememberedReleases] = {links.data(), hops(links), static_cast<std::uint16_t>(first),
                                                           static_cast<std::uint16_t>(width)};
  }
  // Occupies for a sign of 1 and releases for −1, without a loop. For a short path, and only without a Searcher.
  void flip(const RowsOfPath& path, int first, int width, int sign) {
    kernels_.flip({bits_.data(), stride_}, path, first, width);
    used_slices_ += std::int64_t{sign} * width * path.hops;
  }
  std::uint64_t changes() const { return changes_; }
  std::uint64_t releases() const { return releases_; }
  const Release& release_number(std::uint64_t number) const { return latest_releases_[number % kRememberedReleases]; }

  // A kernel that writes through rows() must report here.
  void set_used_slices(std::int64_t count) { used_slices_ = count; }
  // Frees or takes slices without counting them as used, and without telling a Searcher.
  void set_uncounted(const ClosedSlices& slices, bool free) {
    kernels_.toggle[free ? 1 : 0](rows(), &slices.link, 1, slices.first, slices.count);
  }
  Rows rows() const {
    auto* bits = const_cast<std::uint64_t*>(bits_.data());
    return {bits,    bits + start_plane_, column_length_ > 0 ? bits + column_plane_ : nullptr,
            stride_, narrowest_,          column_length_};
  }
  const RowKernels& kernels() const { return kernels_; }

 private:
  static int hops(Links links) { return static_cast<int>(links.size()); }
  void toggle(Links links, int first, int width, int change) {
    kernels_.toggle[change < 0 ? 1 : 0](rows(), links.data(), hops(links), first, width);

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
  int start_plane_;  // offsets in bits_
  int column_plane_;
  RowKernels kernels_;
  Aligned<std::uint64_t> bits_;

  std::int64_t used_slices_ = 0;
  std::int64_t absent_slices_ = 0;
  BandLayout lanes_ = {slices_};
  std::uint64_t changes_ = 0;
  std::uint64_t releases_ = 0;
  std::array<Release, kRememberedReleases> latest_releases_{};
};

}  // namespace eonsim
