// Holds the arrays that watch_simd.h keeps up to date.
#include "eonsim/requests/heuristics/watchlist.h"

#include <algorithm>
#include <bit>
#include <cassert>

#include "eonsim/requests/request_access.h"

namespace eonsim {

RouteLanes::RouteLanes(int links, int lanes)
    : blocks(std::max((lanes + kBlockLanes - 1) / kBlockLanes, 1)),
      quads(blocks * kBlockQuads),
      lanes_of_link(std::size_t{1} * links * quads),
      tolerant_lanes(quads),
      watched_links((links + 63) / 64),
      routes_of_link(links) {}

void RouteLanes::add(int bit, std::span<const LinkId> links, bool is_tolerant) {
  assert(bit < blocks * kBlockLanes);
  for (const LinkId link : links) {
    set_bit(&lanes_of_link[std::size_t{link} * quads], bit);
    watched_links[link / 64] |= std::uint64_t{1} << link % 64;
    ++routes_of_link[link];
  }
  if (is_tolerant) set_bit(tolerant_lanes.data(), bit);
}

// A channel has one place in the cache, which it shares with others only if the rows of all would take too much memory,
// or if many widths come up.
Watchlist::RowCache::RowCache(std::size_t row_bytes, int slices) : row_bytes_(row_bytes) {
  constexpr std::size_t kMostBytes = std::size_t{64} << 20;
  constexpr std::size_t kWidthsApart = 8;
  const std::size_t affordable = std::max<std::size_t>(kMostBytes / row_bytes, 1);
  count_ = std::min(std::bit_floor(affordable), std::bit_ceil(kWidthsApart * slices));
}

Watchlist::RowCache::~RowCache() {
  if (numbers_ != nullptr) LineAllocator<std::uint8_t>().deallocate(numbers_, count_ * row_bytes_);
}

void Watchlist::RowCache::lend_to(WatchBatch& batch) {
  if (numbers_ == nullptr) {
    rows_.resize(count_);
    numbers_ = LineAllocator<std::uint8_t>().allocate(count_ * row_bytes_);
  }
  batch.rows = rows_.data();
  batch.numbers_of_row = numbers_;
  batch.row_bytes = row_bytes_;
  batch.row_mask = count_ - 1;
}

Watchlist::Watchlist(const RequestWorld& world, std::shared_ptr<const RouteLanes> lanes, int bytes_per_lane)
    : lanes_(std::move(lanes)),
      kernels_(world.candidate_kernels()),
      links_(world.paths->directed_links),
      slices_(world.spectrum_plan->slices),
      words_((slices_ + 63) / 64),
      free_slices_of_link_(std::size_t{1} * links_ * padded<std::uint64_t>(words_)),
      free_links_of_slice_(slices_ * lanes_->watched_links.size()),
      free_lanes_of_slice_(std::size_t{1} * (slices_ + WatchBatch::kRowsPastBand) * lanes_->quads),
      changed_(words_ + 1),
      taken_(words_ + 1),
      changed_near_at_(slices_),
      cache_(std::size_t{kBlockLanes} * lanes_->blocks * bytes_per_lane, slices_),
      sharing_(lanes_->quads),
      listed_links_(links_) {}

void Watchlist::start_over(int widest_window) {
  assert(widest_window >= 1);
  reach_ = widest_window - 1;
  for (int slice = 0; slice < slices_; ++slice) changed_[slice / 64] |= std::uint64_t{1} << slice % 64;
}

WatchBatch Watchlist::batch(const Request& request) {
  WatchBatch batch = {.candidates = RequestAccess::candidates(request),
                      .kernels = kernels_,
                      .quads = lanes_->quads,
                      .reach = reach_,
                      .lanes_of_link = lanes_->lanes_of_link.data(),
                      .watched_links = lanes_->watched_links.data(),
                      .tolerant_lanes = lanes_->tolerant_lanes.data(),
                      .seen = {.free_slices_of_link = free_slices_of_link_.data(), .links = links_, .words = words_},
                      .link_words = static_cast<int>(lanes_->watched_links.size()),
                      .free_links_of_slice = free_links_of_slice_.data(),
                      .free_lanes_of_slice = free_lanes_of_slice_.data(),
                      .changed = changed_.data(),
                      .taken = taken_.data(),
                      .now = ++clock_,
                      .changed_near_at = changed_near_at_.data(),
                      .rows = nullptr,
                      .numbers_of_row = nullptr,
                      .row_bytes = 0,
                      .row_mask = 0,
                      .sharing = sharing_.data(),
                      .listed_links = listed_links_.data()};
  cache_.lend_to(batch);
  return batch;
}

}  // namespace eonsim
