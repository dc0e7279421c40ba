// First-fit for a stretch of requests, without leaving the vector code (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/batch.h"
#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

template <int kParts>
class FirstFitServer {
 public:
  FirstFitServer(const ServeBatch& batch, const Served& served) : batch_(batch), served_(served) {}

  Served serve() {
    Try next = first_try(batch_.begin);
    for (int position = batch_.begin;;) {
      decide(position, next);
      if (++position == batch_.end) break;
      // Before the departures' branches, so that these loads are done whenever one of them is mispredicted.
      next = first_try(position);
      // A request that was blocked has no width, so releasing it flips nothing, and needs no branch.
      for (std::uint32_t k = batch_.first_leaving[position]; k != 0; k = batch_.next_leaving[k])
        flip(batch_.stays[k], -1);
    }
    served_.tally.slices += static_cast<double>(slices_seen_);
    served_.tally.regenerators += static_cast<double>(regenerators_seen_);
    return served_;
  }

 private:
  using Bits = BitRow<kParts>;

  struct Try {
    std::uint32_t path;
    int need;  // in the batch's widths
  };

  Try try_of(int position, std::uint32_t path) const {
    return {path, batch_.demand_of[position] * batch_.formats + batch_.rows_of_path[path].format};
  }
  Try first_try(int position) const { return try_of(position, batch_.first_path_of_pair[batch_.pairs[position]]); }
  const LinkId* links(std::uint32_t path) const { return batch_.link_of_hop + batch_.first_hop_of_path[path]; }

  void flip(const Placement& stay, int sign) {
    const RowsOfPath& path = batch_.rows_of_path[stay.path];
    const int hops = path.hops;
    served_.used_slices += sign * hops * stay.width;
    served_.regenerators += sign * stay.regenerators;
    if (hops > RowsOfPath::kHops)
      return Bits::template toggle<false>(batch_.rows, links(stay.path), hops, stay.first, stay.width);
    Bits::flip(batch_.rows.free(), path, stay.first, stay.width);
  }

  void decide(int position, Try next) {
    const int demand = batch_.demand_of[position];
    RequestTally& tally = served_.tally;
    tally.asked += batch_.sizes[demand];
    slices_seen_ += served_.used_slices;
    regenerators_seen_ += served_.regenerators;
    const std::uint32_t* candidates = batch_.first_path_of_pair + batch_.pairs[position];
    for (; next.path < candidates[1]; next = try_of(position, next.path + 1)) {
      const auto [id, need] = next;
      const RowsOfPath& path = batch_.rows_of_path[id];
      const int width = batch_.widths[need];
      Bits free(batch_.rows.free(), path);
      for (int hop = RowsOfPath::kHops; hop < path.hops; ++hop) free.meet(links(id)[hop]);
      if (width > batch_.slices || !free.starts_soon(width).any()) continue;
      Placement& stay = batch_.stays[batch_.first_new + position];
      stay.path = id;
      stay.first = static_cast<std::uint16_t>(free.lowest());
      stay.width = static_cast<std::uint16_t>(width);
      stay.regenerators = std::int64_t{path.regenerators} * batch_.transponders[need];
      return flip(stay, +1);
    }
    tally.lost += batch_.sizes[demand];
    ++tally.outcomes[static_cast<int>(
        cause_of_loss(candidates, batch_.widths + std::ptrdiff_t{demand} * batch_.formats))];
  }

  bool is_cut(std::uint32_t path) const {
    if (batch_.cuts == nullptr) return false;
    for (int hop = 0; hop < batch_.rows_of_path[path].hops; ++hop) {
      if (batch_.cuts[links(path)[hop] / 2] > 0) return true;
    }
    return false;
  }

  Outcome cause_of_loss(const std::uint32_t* candidates, const int* widths) const {
    Outcome cause = Outcome::kNoPath;
    for (std::uint32_t id = candidates[0]; id < candidates[1]; ++id) {
      const RowsOfPath& path = batch_.rows_of_path[id];
      if (widths[path.format] > batch_.band_slices || is_cut(id)) continue;
      int hop = 0;
      while (hop < path.hops && Bits(batch_.rows.free(), links(id) + hop, 1).starts_soon(widths[path.format]).any())
        ++hop;
      if (hop == path.hops) return Outcome::kFragmented;
      cause = Outcome::kFullLink;
    }
    return cause;
  }

  const ServeBatch batch_;  // copies, which the stores cannot alias
  Served served_;
  std::int64_t slices_seen_ = 0;
  std::int64_t regenerators_seen_ = 0;
};

template <int kParts>
[[gnu::flatten]] void serve_first_fit(const ServeBatch& batch, Served& served) {
  served = FirstFitServer<kParts>(batch, served).serve();
}

}  // namespace

}  // namespace eonsim
