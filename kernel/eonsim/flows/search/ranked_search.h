// The search on a network with ranked links. An allocator mostly searches several times for one pair before it changes
// anything. So the first search prepares the pair's block: it finds the narrowest channel, which is often the answer,
// and each candidate's gap bound, which settles most of the wider searches with one comparison.
#pragma once

#include <cstdint>
#include <vector>

#include "eonsim/flows/search/search_data.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

class RankedSearch {
 public:
  RankedSearch(const PathSet& paths, Spectrum& spectrum, const Kernels& kernels, const DuePairs& due,
               SearchCounts* counts);
  RankedSearch(const RankedSearch&) = delete;
  RankedSearch& operator=(const RankedSearch&) = delete;

  // The spectrum must be laid out as the first one. No pair sleeps afterwards.
  void follow(Spectrum& spectrum);

  // The fit's position counts from the pair's first candidate.
  Fit search(int pair, Mbps rate) {
    if (pair != prepared_pair_) prepare(pair);
    if (rate > ceiling_) return {-1};
    const Fit fit = is_plain_ ? search_in(first_block_, rate) : search_all_blocks(rate);
    // A higher rate needs a channel at least as wide. So does a lower one, down to the next multiple of the common
    // rate.
    if (fit.position < 0) ceiling_ = by_common_rate_.divide(rate - 1) * common_rate_;
    return fit;
  }

  void occupy(int pair, const Channel& channel) { change(kernels_.occupy, pair, channel, channel.width); }
  void release(int pair, const Channel& channel) {
    if (counts_ != nullptr && tables_.sleepers.sleeping_blocks > 0)
      counts_->filter_tests += tables_.sleepers.page_count;
    change(kernels_.release, pair, channel, -channel.width);
  }

  // Makes a sleeper of a blocked pair, or lets it sleep on. Returns its ceiling: until a release wakes it, a search for
  // any higher rate fails.
  Mbps put_to_sleep(int pair);
  // For a pair that is no longer blocked.
  void forget(int pair);

  // For tests, which try each filter alone.
  const SearchTables& tables() const { return tables_; }
  const BlockSearch& first_block() const { return first_block_; }

 private:
  static constexpr int kNoPair = -1;

  // A block of a pair's candidates, with all that is needed to prepare it.
  struct alignas(32) CandidateBlock {
    const RankedPath* paths;
    const std::uint8_t* selectors;
    std::uint32_t candidates;  // a bit for each
    std::uint32_t number;      // among the blocks of all pairs
    int later_blocks;          // of the same pair
  };

  CandidateBlock block_of(int pair, int index) const;
  void prepare(int pair);
  void prepare_block(const CandidateBlock& candidates, BlockSearch& block);
  // Prepares the pair's next block, unless it has got that far already.
  void prepare_up_to(int index);
  Fit search_in(BlockSearch& block, Mbps rate) {
    return rate <= block.narrowest_serves ? block.narrowest : kernels_.search_block(tables_, block, rate);
  }
  Fit search_all_blocks(Mbps rate);
  bool put_later_blocks_to_sleep(int pair);
  void count_scan(std::uint32_t candidates, std::uint32_t scanned, Fit fit);

  template <class Kernel>
  void change(Kernel kernel, int pair, const Channel& channel, int change_per_link) {
    const RankedPath& path = first_block_of_pair_[pair].paths[channel.path];
    spectrum_->set_used_slices(spectrum_->used_slices() + change_per_link * path.hops);
    prepared_pair_ = kNoPair;
    kernel(tables_, path, channel.first, channel.width);
  }

  const PathSet& paths_;
  const RankedPaths& ranked_;
  Spectrum* spectrum_;
  SearchKernels kernels_;
  SearchCounts* counts_;
  Mbps common_rate_;
  Divisor by_common_rate_;
  bool is_plain_;  // every pair has one block, and nothing is counted
  Aligned<CandidateBlock> first_block_of_pair_;

  // What is known of the pair that searched last, until the spectrum changes.
  int prepared_pair_ = kNoPair;
  int prepared_blocks_ = 0;
  Mbps ceiling_ = 0;  // a search for a higher rate fails
  BlockSearch first_block_{};
  Aligned<BlockSearch> later_blocks_;

  SearchTables tables_;
  Sleepers sleepers_;
};

}  // namespace eonsim
