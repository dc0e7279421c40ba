// First-fit for a stretch of requests, without leaving the vector code. It is compiled for each instruction set (see
// simd/lanes.h), and for each number of registers that a link's row takes.
#pragma once

#include <cstdint>

#include "eonsim/requests/first_fit_batch.h"
#include "eonsim/spectrum/row_simd.h"

namespace eonsim {
namespace {

inline const LinkId* links_in(const FirstFitBatch& batch, std::uint32_t path) {
  return batch.link_of_hop + batch.first_hop_of_path[path];
}

inline bool is_cut_in(const FirstFitBatch& batch, std::uint32_t path) {
  if (batch.cuts == nullptr) return false;
  for (int hop = 0; hop < batch.rows_of_path[path].hops; ++hop) {
    if (batch.cuts[links_in(batch, path)[hop] / 2] > 0) return true;
  }
  return false;
}

// This stays out of the loop below, where it would take registers from the requests that are carried.
template <int kParts>
[[gnu::noinline, gnu::flatten]] Outcome explain_blocking(const FirstFitBatch& batch, int position) {
  const int pair = batch.pairs[position];
  if (batch.infeasible_of_pair[pair] != 0) return Outcome::kPoorSignal;
  const int* widths = batch.widths + std::ptrdiff_t{batch.demand_of[position]} * batch.formats;
  const auto could_carry = [&](std::uint32_t path) {
    return widths[batch.rows_of_path[path].format] <= batch.band_slices && !is_cut_in(batch, path);
  };
  const auto each_link_has_room = [&](std::uint32_t path) {
    const RowsOfPath& rows = batch.rows_of_path[path];
    for (int hop = 0; hop < rows.hops; ++hop) {
      BitRow<kParts> free(batch.plane, links_in(batch, path) + hop, 1);
      if (!free.starts_of_branchless(widths[rows.format]).any()) return false;
    }
    return true;
  };
  const PathRange candidates = batch.candidates_of_pair[pair];
  return cause_of_blocking(candidates.first, candidates.past, could_carry, each_link_has_room);
}

template <int kParts>
class FirstFitServer {
 public:
  FirstFitServer(const FirstFitBatch& batch, const FirstFitTotals& totals)
      : callers_batch_(batch), batch_(batch), totals_(totals) {}

  FirstFitTotals serve() {
    Attempt attempt = first_attempt(batch_.begin);
    for (int position = batch_.begin;;) {
      const int demand = batch_.demand_of[position];
      arrive(demand);
      decide(position, demand, attempt);
      if (++position == batch_.end) break;
      // These loads come before the departures' branches, so that they are done whenever one of those is mispredicted.
      attempt = first_attempt(position);
      depart(position);
    }
    totals_.tally.slices += static_cast<double>(slices_seen_);
    totals_.tally.regenerators += static_cast<double>(regenerators_seen_);
    return totals_;
  }

 private:
  using Bits = BitRow<kParts>;

  // A request on one of its candidates.
  struct Attempt {
    std::uint32_t path;
    int need;  // the place of its width and transponders in the batch
  };

  Attempt attempt_on(int position, std::uint32_t path) const {
    return {path, batch_.demand_of[position] * batch_.formats + batch_.rows_of_path[path].format};
  }
  Attempt first_attempt(int position) const {
    return attempt_on(position, batch_.candidates_of_pair[batch_.pairs[position]].first);
  }
  const LinkId* links(std::uint32_t path) const { return links_in(batch_, path); }

  // Occupies the channel for a sign of 1, and frees it for −1.
  void flip(const Placement& placement, int sign) {
    const RowsOfPath& path = batch_.rows_of_path[placement.path];
    const int hops = path.hops;
    totals_.used_slices += sign * hops * placement.width;
    totals_.regenerators += sign * placement.regenerators;
    if (hops > RowsOfPath::kHops) [[unlikely]] {
      Bits::toggle(batch_.plane, links(placement.path), hops, placement.first, placement.width);
    } else {
      Bits::flip(batch_.plane, path, placement.first, placement.width);
    }
  }

  void arrive(int demand) {
    totals_.tally.asked_size += batch_.sizes[demand];
    slices_seen_ += totals_.used_slices;
    regenerators_seen_ += totals_.regenerators;
  }

  void decide(int position, int demand, Attempt attempt) {
    const PathRange& candidates = batch_.candidates_of_pair[batch_.pairs[position]];
    for (; attempt.path < candidates.past; attempt = attempt_on(position, attempt.path + 1)) {
      const RowsOfPath& path = batch_.rows_of_path[attempt.path];
      const int width = batch_.widths[attempt.need];
      Bits free(batch_.plane, path);
      for (int hop = RowsOfPath::kHops; hop < path.hops; ++hop) free.intersect(links(attempt.path)[hop]);
      if (width > batch_.slices || !free.starts_of_branchless(width).any()) continue;
      Placement& placement = batch_.placements[batch_.first_of_batch + position];
      placement.path = attempt.path;
      placement.first = static_cast<std::uint16_t>(free.lowest());
      placement.width = static_cast<std::uint16_t>(width);
      placement.regenerators = std::int64_t{path.regenerators} * batch_.transponders[attempt.need];
      flip(placement, +1);
      return;
    }
    totals_.tally.blocked_size += batch_.sizes[demand];
    ++totals_.tally.blocked_by_cause[static_cast<int>(explain_blocking<kParts>(callers_batch_, position))];
  }

  // A request that was blocked has no width, so releasing it flips nothing, and needs no branch.
  void depart(int position) {
    for (Slot slot = batch_.first_leaving[position]; slot != kNoSlot; slot = batch_.next_leaving[slot])
      flip(batch_.placements[slot], -1);
  }

  const FirstFitBatch& callers_batch_;
  // These two are copies, so the compiler knows that no store to the spectrum changes them.
  const FirstFitBatch batch_;
  FirstFitTotals totals_;
  std::int64_t slices_seen_ = 0;
  std::int64_t regenerators_seen_ = 0;
};

template <int kParts>
[[gnu::flatten]] void serve_stretch(const FirstFitBatch& batch, FirstFitTotals& totals) {
  totals = FirstFitServer<kParts>(batch, totals).serve();
}

}  // namespace
}  // namespace eonsim
