// The kernel of mscl for large networks (see mscl.h and simd/lanes.h).
//
// A channel's loss is the number of free windows that it overlaps, on all routes that share a link with its path. A row
// of bytes holds that for every route, so the loss on a path is one masked sum. Most channels are passed over without
// it, since a path loses at least what the routes on any one of its links lose, and those sums are remembered.
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/mscl_batch.h"
#include "eonsim/requests/heuristics/watch_simd.h"

namespace eonsim {
namespace {

// A register of bits stands for eight registers of bytes: bit j of its byte k is byte k of register j. That takes no
// shuffle, and no result depends on which route has which lane.
class RouteLaneSearch {
 public:
  explicit RouteLaneSearch(const MsclByRouteBatch& batch)
      : callers_paths_(batch.watch.candidates.paths), batch_(batch), watch_(batch_.watch), lanes_(32 * watch_.quads) {}

  Choice place() {
    notice_changes</*kHasTolerant=*/false>(watch_, [](int /*link*/) {});
    for_each_run(watch_.changed, watch_.seen.words, [&](int lowest, int highest) { count_windows(lowest, highest); });
    for_each_run(watch_.taken, watch_.seen.words, [&](int lowest, int highest) { drop_bounds(lowest, highest); });
    forget_changes(watch_);
    for (int rank = 0; rank < watch_.candidates.count; ++rank) search(rank);
    return best_;
  }

 private:
  using Bytes = Batch<std::uint8_t>;
  static constexpr int kByteLanes = kLanes<std::uint8_t>;
  static constexpr int kBitLanes = 8 * kByteLanes;

  struct Candidate {
    int rank;
    int width;
    Hops hops;
    int own;               // 1 if the path's own windows count, and 0 if it is among the routes
    std::int64_t within;   // so many lose at least what the path itself loses
    std::uint8_t* bounds;  // the table for its width
    int busiest_link = -1;
    bool has_sharing = false;
  };

  int slices() const { return watch_.candidates.paths.slices; }
  std::uint8_t* windows_at(int slice) const { return batch_.windows_of_slice + std::ptrdiff_t{slice} * lanes_; }
  static Bytes bits_for(const Quad* row, int lane) {
    return load(reinterpret_cast<const std::uint8_t*>(row) + lane / 8);
  }

  // A free slice starts one window more than the slice above it, up to the widest.
  void count_windows(int lowest, int highest) const {
    const Bytes below_widest(static_cast<std::uint8_t>(batch_.widest - 1));
    const int bottom = max_of(lowest - watch_.reach, 0);
    for (int lane = 0; lane < lanes_; lane += kBitLanes) {
      Bytes windows[8];
      for (int k = 0; k < 8; ++k) windows[k] = load(windows_at(highest + 1) + lane + k * kByteLanes);
      for (int slice = highest; slice >= bottom; --slice) {
        const Bytes free = bits_for(free_lanes_at(watch_, slice), lane);
#pragma GCC unroll 8
        for (int k = 0; k < 8; ++k) {
          windows[k] = (min(windows[k], below_widest) + Bytes(1)) & lanes_with_bit(free, k);
          store(windows_at(slice) + lane + k * kByteLanes, windows[k]);
        }
      }
    }
  }

  // A channel destroys the windows that start in it. Of those that start d slices below it, all but the d shortest
  // reach it, which is max(windows, d) − d.
  void count_losses(int first, int width, std::uint8_t* losses) const {
    const int below = min_of(watch_.reach, first);
    const Bytes start(static_cast<std::uint8_t>(-below * (below + 1) / 2));
    for (int lane = 0; lane < lanes_; lane += kBitLanes) {
      Bytes sums[8];
      for (Bytes& sum : sums) sum = start;
      const std::uint8_t* windows = windows_at(first - below) + lane;
      Bytes distance(static_cast<std::uint8_t>(below));
      for (int row = 0; row < below + width; ++row, windows += lanes_) {
#pragma GCC unroll 8
        for (int k = 0; k < 8; ++k) sums[k] += max(load(windows + k * kByteLanes), distance);
        distance = max(distance, Bytes(1)) - Bytes(1);
      }
      for (int k = 0; k < 8; ++k) store(losses + lane + k * kByteLanes, sums[k]);
    }
  }

  std::int64_t loss_on(const Quad* routes, const std::uint8_t* losses) const {
    const auto add = [&](Words sum, int first_lane, int past_lane) {
      for (int lane = first_lane; lane < past_lane; lane += kBitLanes) {
        const Bytes bits = bits_for(routes, lane);
#pragma GCC unroll 8
        for (int bit = 0; bit < 8; ++bit)
          sum += sum_into_words(Bytes(load(losses + lane + bit * kByteLanes) & lanes_with_bit(bits, bit)));
      }
      return sum;
    };
    const Words doubled = add(Words(std::uint64_t{0}), 0, 32 * batch_.doubled_quads);
    return static_cast<std::int64_t>(
        sum_of_lanes<std::uint64_t>(add(doubled + doubled, 32 * batch_.doubled_quads, lanes_)));
  }

  // A byte that never falls as the loss grows, with 16 steps in each doubling. It is made of a float's exponent and its
  // first four bits of fraction: 20 = 2⁴ · 1.0100 gives 16 · (127 + 4) + 4, less the lowest code.
  std::uint8_t code_of(std::int64_t loss) const {
    const int code = (__builtin_bit_cast(std::int32_t, static_cast<float>(loss)) >> MsclByRouteBatch::kUncodedBits) -
                     batch_.lowest_code;
    return min_of(max_of(code, 0), 255);
  }

  // A departure only adds windows, so the bounds still hold after it. Those near an arrival do not.
  void drop_bounds(int lowest, int highest) const {
    const int links = watch_.seen.links;
    const std::ptrdiff_t stride = batch_.bound_stride;
    for (int table = 0; table < batch_.tables; ++table) {
      const int begin = max_of(lowest - watch_.reach - batch_.width_of_table[table] + 1, 0);
      const int past = min_of(highest + watch_.reach + 1, slices());
      for (int slice = begin / kByteLanes * kByteLanes; slice < past; slice += kByteLanes) {
        const Bytes kept =
            bytes_below_lane(max_of(begin - slice, 0)) | ~bytes_below_lane(min_of(past - slice, kByteLanes));
        std::uint8_t* bounds = table_at(table) + slice;
#pragma GCC unroll 4
        for (int link = 0; link < links; ++link)
          store(bounds + link * stride, Bytes(load(bounds + link * stride) & kept));
      }
    }
  }

  static Bytes bytes_below_lane(int lane) { return load(&kRamps.bytes[0][kRowBytes - lane]); }

  std::uint8_t* table_at(int table) const {
    return batch_.bound_tables + std::ptrdiff_t{table} * watch_.seen.links * batch_.bound_stride;
  }

  // Of two registers of first slices, those whose bounds leave room for a new best.
  std::uint64_t hopeful_from(const Candidate& candidate, int first) const {
    Bytes low(std::uint8_t{0});
    Bytes high(std::uint8_t{0});
    for (const LinkId link : candidate.hops) {
      const std::uint8_t* bounds = candidate.bounds + std::ptrdiff_t{link} * batch_.bound_stride + first;
      low = max(low, load(bounds));
      high = max(high, load(bounds + kByteLanes));
    }
    const Bytes most(code_of(least_ - 1));
    return bytes_at_most(low, most) | bytes_at_most(high, most) << kByteLanes;
  }

  void search(int rank) {
    const CandidateBatch& candidates = watch_.candidates;
    const int width = width_on(candidates, rank);
    if (width > batch_.widest) return;  // it is wider than a band, or the path has been ruled out
    const bool is_detour = batch_.routes_within == nullptr;
    const int own = rank > 0 || is_detour ? 1 : 0;
    const std::int64_t within = own + (is_detour ? 0 : batch_.routes_within[rank]);
    if (within * batch_.capacity[width] >= least_) return;
    RowWords starts;
    if (!watch_.kernels.find_starts(callers_paths_, candidates.first_path + rank, width, starts)) return;
    Candidate candidate = {.rank = rank,
                           .width = width,
                           .hops = {candidates.paths, candidates.first_path + rank},
                           .own = own,
                           .within = within,
                           .bounds = table_at(batch_.table_of_width[width])};
    search_within_bounds(candidate, starts);
  }

  // The channel cuts its gap in two, and leaves so many slices below and above it.
  std::int64_t loss_in_gap(int below, int width, int above) const {
    return batch_.capacity[below + width + above] - batch_.capacity[below] - batch_.capacity[above];
  }

  void search_within_bounds(Candidate& candidate, const std::uint64_t* starts) {
    constexpr std::uint64_t kTwoRegisters = ~std::uint64_t{0} >> (64 - 2 * kByteLanes);
    for (int word = 0; word < watch_.seen.words; ++word) {
      for (std::uint64_t rest = starts[word]; rest != 0;) {
        const int low = __builtin_ctzll(rest);
        const std::uint64_t these = rest & kTwoRegisters << low;
        rest ^= these;
        for_each_bit(these & hopeful_from(candidate, 64 * word + low) << low, [&](int bit) {
          const int first = 64 * word + bit;
          weigh(candidate, first, loss_in_gap(run_below(starts, first), candidate.width, run_from(starts, first) - 1));
        });
      }
    }
  }

  // Remembers the loss on the path's link with the most routes, and says whether that alone reaches `enough`.
  bool is_too_much_on_one_link(Candidate& candidate, const CachedRow& cached, std::int64_t enough) const {
    if (candidate.busiest_link < 0) {
      constexpr int kLinkBits = 8 * sizeof(LinkId);
      std::int64_t most = 0;  // the routes, and below them the link
      for (const LinkId link : candidate.hops)
        most = max_of(most, std::int64_t{batch_.routes_of_link[link]} << kLinkBits | link);
      candidate.busiest_link = static_cast<LinkId>(most);
    }
    const int link = candidate.busiest_link;
    // Two links with the same mark only cost a bound. The modulus is odd, as a shared spectrum has only even links.
    const unsigned mark = link % 127U;
    std::uint64_t& weighed = cached.row.weighed_links[mark / 64];
    if ((weighed >> mark % 64 & 1) != 0) return false;
    weighed |= std::uint64_t{1} << mark % 64;
    const std::int64_t loss = loss_on(lanes_on(watch_, link), cached.numbers);
    candidate.bounds[std::ptrdiff_t{link} * batch_.bound_stride + cached.row.first] = code_of(loss);
    return loss >= enough;
  }

  void weigh(Candidate& candidate, int first, std::int64_t on_own_path) {
    if (candidate.within * on_own_path >= least_) return;
    const CachedRow cached = row_of_channel(watch_, first, candidate.width);
    if (cached.row.blocks_made == 0) {
      count_losses(first, candidate.width, cached.numbers);
      cached.row.blocks_made = lanes_ / kBlockLanes;
    }
    const std::int64_t own = candidate.own * on_own_path;
    if (is_too_much_on_one_link(candidate, cached, least_ - own)) return;
    if (!candidate.has_sharing) find_sharing(watch_, candidate.hops, 0, watch_.quads);
    candidate.has_sharing = true;
    const std::int64_t loss = own + loss_on(watch_.sharing, cached.numbers);
    if (loss >= least_) return;
    least_ = loss;
    best_ = {.rank = candidate.rank, .first = first, .width = candidate.width};
  }

  const PathRows& callers_paths_;  // for calls that are not inlined, so that the address of the copy never gets out
  const MsclByRouteBatch batch_;   // a copy that the stores cannot alias
  const WatchBatch& watch_;
  const int lanes_;
  Choice best_;
  std::int64_t least_ = INT64_MAX;
};

[[gnu::flatten]] inline Choice place_by_route_lanes(const MsclByRouteBatch& batch) {
  return RouteLaneSearch(batch).place();
}

}  // namespace
}  // namespace eonsim
