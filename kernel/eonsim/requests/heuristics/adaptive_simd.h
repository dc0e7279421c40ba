// The adaptive heuristic's choice for a request (docs/internals/adaptive-heuristic.md; see simd/lanes.h).
//
// A row of bytes holds the windows that a channel destroys in each outlook, and their cost is a sum of products with
// the weights. It is first taken with rough weights of one byte, which is quick and never too high. That passes over
// nearly every channel but those that are a new best, and only the rest are weighed exactly.
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/outlooks_simd.h"

namespace eonsim {
namespace {

class Appraiser {
 public:
  explicit Appraiser(const AdaptiveBatch& batch)
      : callers_paths_(batch.watch.candidates.paths), batch_(batch), watch_(batch_.watch) {}

  Choice place() {
    const CandidateBatch& candidates = watch_.candidates;
    for (int rank = 0, too_dear = 0; rank < candidates.count && too_dear < kPatience; ++rank) {
      const int width = width_on(candidates, rank);
      const Hops hops(candidates.paths, candidates.first_path + rank);
      double price = 0;
      double least_beside = 0;
      for (const LinkId link : hops) {
        price += batch_.prices[link].price;
        least_beside += min_of(cost_of_free_neighbour(link), 0.0);
      }
      RowWords starts;
      if (width * price >= least_) {
        ++too_dear;
      } else if (watch_.kernels.find_starts(callers_paths_, candidates.first_path + rank, width, starts)) {
        Candidate candidate = {
            .rank = rank, .width = width, .hops = hops, .price = width * price, .least_beside = least_beside};
        for_each_run(starts, watch_.seen.words, [&](int first, int last) {
          consider(candidate, first);
          if (last > first) consider(candidate, last);
        });
      }
    }
    return best_;
  }

 private:
  static constexpr int kPatience = 8;  // candidates whose price alone is too high
  // These are shares of the mean link's weight, but for the second, which is one of the link's price.
  static constexpr double kCostOfHeight = 0.022;
  static constexpr double kCostOfFreeNeighbour = 0.025;
  static constexpr double kGainOfFreeNeighbour = 0.018;

  struct Candidate {
    int rank;
    int width;
    Hops hops;
    double price;
    double least_beside;    // the least that one slice beside a channel can cost
    int blocks_shared = 0;  // in `sharing` and `shared_weight`
  };

  int blocks() const { return watch_.quads / kBlockQuads; }

  double cost_of_free_neighbour(LinkId link) const {
    return kCostOfFreeNeighbour * batch_.prices[link].price - kGainOfFreeNeighbour * batch_.mean_weight;
  }

  // What it costs to leave this slice free beside the channel.
  double cost_beside(Hops hops, int slice) const {
    double sum = 0;
    if (slice < 0 || slice >= watch_.candidates.paths.slices) return sum;
    for (const LinkId link : hops) {
      const auto free = static_cast<int>(link_row(watch_, link)[slice >> 6] >> (slice & 63) & 1);
      sum += free * cost_of_free_neighbour(link);
    }
    return sum;
  }

  // Calls `visit` with each class, each register of the block's bits, and where its bytes lie in a channel's row. That
  // has the classes of a block side by side, so that it is read from its start.
  template <class Visit>
  void for_each_register(int block, const Visit& visit) const {
    for (int size_class = 0; size_class < batch_.classes; ++size_class) {
      for (int quad = 0; quad < kBlockQuads; quad += kQuadLanes)
        visit(size_class, block * kBlockQuads + quad,
              place_of<1>((block * batch_.classes + size_class) * kBlockQuads) + quad);
    }
  }

  int lowest_destroyed(int size_class, int first) const {
    return max_of(first - batch_.widest_of_class[size_class] + 1, 0);
  }

  // A channel destroys the windows that start in it, and those that start d slices below it and are wider than d. This
  // counts those that start at `top` or in the rows below it, as many as a byte allows.
  void count_destroyed(int size_class, int quad, int first, int top, Quad* bytes) const {
    const int rows = min_of(top + 1 - lowest_destroyed(size_class, first), AdaptiveBatch::kMostRows);
    const std::ptrdiff_t stride = outlook_stride(batch_);
    std::ptrdiff_t at = top * stride + size_class * watch_.quads + quad;
    const Quad* wider_than = batch_.wider_than + size_class * watch_.quads + quad;
    std::ptrdiff_t distance = (first - top) * stride;  // in quads
    const ByteCounts counts = count_bits(rows, [&] {
      const Quads destroyed =
          load(batch_.starts_of_slice + at) & load(wider_than + max_of<std::ptrdiff_t>(distance, 0));
      at -= stride;
      distance += stride;
      return destroyed;
    });
    for (int bit = 0; bit < 8; ++bit) store(bytes + 8 * bit, counts.of_bit[bit]);
  }

  void make_block(const CachedRow& cached, int block) const {
    const int first = cached.row.first;
    const int top = first + cached.row.width - 1;
    for_each_register(block, [&](int size_class, int quad, std::ptrdiff_t in_row) {
      count_destroyed(size_class, quad, first, top, reinterpret_cast<Quad*>(cached.numbers) + in_row);
    });
    cached.row.blocks_made = block + 1;
  }

  void share_block(Candidate& candidate, int block) const {
    find_sharing(watch_, candidate.hops, block * kBlockQuads, (block + 1) * kBlockQuads);
    for_each_register(block, [&](int size_class, int quad, std::ptrdiff_t in_row) {
      const Quads sharing = load(watch_.sharing + quad);
      const Quad* weights = batch_.rough_weight + place_of<1>(size_class * watch_.quads + quad);
      Quad* shared = batch_.shared_weight + in_row;
#pragma GCC unroll 8
      for (int bit = 0; bit < 8; ++bit) store(shared + 8 * bit, load(weights + 8 * bit) & bytes_with_bit(sharing, bit));
    });
    candidate.blocks_shared = block + 1;
  }

  // Whether the destroyed windows surely cost more than `enough`. If not, all blocks are made and shared.
  bool is_roughly_above(Candidate& candidate, const CachedRow& cached, double enough) const {
    constexpr double kNeverReached = 0x1p62;
    constexpr int kByteQuads = kBlockLanes / 4;
    std::int64_t left = static_cast<std::int64_t>(min_of(enough, kNeverReached)) >> batch_.rough_shift;
    const Quad* weights = batch_.shared_weight;
    const auto* counts = reinterpret_cast<const Quad*>(cached.numbers);
    for (int block = 0, ready = 0; block < blocks(); ++block) {
      if (block == ready) {
        if (block == candidate.blocks_shared) share_block(candidate, block);
        if (block == cached.row.blocks_made) make_block(cached, block);
        ready = min_of(candidate.blocks_shared, cached.row.blocks_made);
      }
      Quads sums(0U);
      for (int size_class = 0; size_class < batch_.classes; ++size_class, weights += kByteQuads, counts += kByteQuads) {
        ByteProducts products;
#pragma GCC unroll 8
        for (int quad = 0; quad < kByteQuads; quad += kQuadLanes)
          products.add(load(weights + quad), load(counts + quad));
        sums += products.sums();
      }
      left -= sum_of_small_lanes(sums);
      if (left < 0) return true;
    }
    return false;
  }

  // A weight is multiplied in two parts, so that the products of a block fit a lane.
  Words weigh_exactly(int size_class, int quad, const Quad* counts) const {
    const Quads sharing = load(watch_.sharing + quad);
    std::ptrdiff_t at = place_of<2>(size_class * watch_.quads + quad);
    Quads low(0U);
    Quads high(0U);
#pragma GCC unroll 2
    for (int bit = 0; bit < 8; ++bit) {
      const Quads shared = load(counts + 8 * bit) & bytes_with_bit(sharing, bit);
      for (int parity = 0; parity < 2; ++parity, at += 8) {
        low += half_products(load(batch_.low_weight + at), halves_of(shared, parity));
        high += half_products(load(batch_.high_weight + at), halves_of(shared, parity));
      }
    }
    return sum_into_words(low) + (sum_into_words(high) << AdaptiveBatch::kLowWeightBits);
  }

  // The row holds only the highest starts of a very wide channel, and the others are counted here.
  std::int64_t cost_of_windows(const CachedRow& cached) const {
    const int first = cached.row.first;
    const int top_of_rest = first + cached.row.width - 1 - AdaptiveBatch::kMostRows;
    Words sum(std::uint64_t{0});
    for (int block = 0; block < blocks(); ++block) {
      for_each_register(block, [&](int size_class, int quad, std::ptrdiff_t in_row) {
        sum += weigh_exactly(size_class, quad, reinterpret_cast<const Quad*>(cached.numbers) + in_row);
        for (int top = top_of_rest; top >= lowest_destroyed(size_class, first); top -= AdaptiveBatch::kMostRows) {
          Quad counts[kBlockLanes / 4];
          count_destroyed(size_class, quad, first, top, counts);
          sum += weigh_exactly(size_class, quad, counts);
        }
      });
    }
    return static_cast<std::int64_t>(sum_of_lanes<std::uint64_t>(sum));
  }

  void consider(Candidate& candidate, int first) {
    // The bound adds its terms in another order than the cost does, so it is given room for rounding.
    constexpr double kRounding = 1e-9;
    const int width = candidate.width;
    const double of_place =
        candidate.price + kCostOfHeight * batch_.mean_weight * width * first / watch_.candidates.paths.slices;
    const double least_without_windows =
        of_place + 2 * candidate.least_beside - kRounding * (of_place - 2 * candidate.least_beside);
    const double enough = least_ + kRounding * __builtin_fabs(least_) - least_without_windows;
    if (enough < 0) return;
    const CachedRow cached = row_of_channel(watch_, first, width);
    if (is_roughly_above(candidate, cached, enough)) return;
    const double cost = of_place + cost_beside(candidate.hops, first - 1) + cost_beside(candidate.hops, first + width) +
                        static_cast<double>(cost_of_windows(cached));
    if (cost >= least_) return;
    least_ = cost;
    best_ = {.rank = candidate.rank, .first = first, .width = width};
  }

  const PathRows& callers_paths_;  // for calls that are not inlined, so that the address of the copy never gets out
  const AdaptiveBatch batch_;      // a copy that the stores cannot alias
  const WatchBatch& watch_;
  Choice best_;
  double least_ = __builtin_huge_val();
};

[[gnu::flatten]] inline Choice place_adaptively(const AdaptiveBatch& batch) {
  update_outlooks(batch);
  return Appraiser(batch).place();
}

}  // namespace
}  // namespace eonsim
