// A pair's first block is prepared by its first search, and each later one when a search first gets that far.
#include "eonsim/flows/search/ranked_search.h"

#include <algorithm>
#include <bit>

#include "eonsim/flows/search/scan_tables.h"

namespace eonsim {
namespace {

// Each round may skip the slices that no busy run would fit into.
Sampling sampling_for(int shortest_busy_run) {
  Sampling sampling{};
  for (int width = 1; width <= Sampling::kMostReach; ++width) {
    int run = 1;
    for (int& shift : sampling.shifts_of_width[width]) {
      shift = std::min(run + shortest_busy_run - 1, width - run);
      run += shift;
    }
    if (run == width) sampling.reach = width;
  }
  return sampling;
}

}  // namespace

RankedSearch::RankedSearch(const PathSet& paths, Spectrum& spectrum, const Kernels& kernels, const DuePairs& due,
                           SearchCounts* counts)
    : paths_(paths),
      ranked_(paths.ranked),
      spectrum_(&spectrum),
      kernels_(kernels.search(spectrum.words(), ranked_.block_size())),
      counts_(counts),
      common_rate_(common_rate(paths.formats)),
      by_common_rate_(common_rate_),
      is_plain_(counts == nullptr && ranked_.blocks() == static_cast<std::uint32_t>(paths.pairs())),
      later_blocks_(paths.lambda / kBlock),
      tables_{scan_tables(paths, spectrum), ranked_.rank_of_link().data(), SleeperTable(),
              sampling_for(spectrum.plane().shortest_busy_run), GapBounds(paths.formats, spectrum.guard())},
      sleepers_(paths, due, tables_.sleepers) {
  first_block_of_pair_.reserve(paths.pairs());
  for (int pair = 0; pair < paths.pairs(); ++pair) first_block_of_pair_.push_back(block_of(pair, 0));
}

void RankedSearch::follow(Spectrum& spectrum) {
  assert(spectrum.plane().shortest_busy_run == tables_.plane.shortest_busy_run);
  spectrum_ = &spectrum;
  tables_.plane = spectrum.plane();
  tables_.bounds.recount(spectrum, ranked_.rank_of_link());
  sleepers_.follow(spectrum);
  prepared_pair_ = kNoPair;
}

RankedSearch::CandidateBlock RankedSearch::block_of(int pair, int index) const {
  const int remaining = paths_.count(pair) - index * kBlock;
  const RankedPaths::BlockView view = ranked_.block(paths_, pair, index);
  return {.paths = view.paths,
          .selectors = view.selectors,
          .candidates = static_cast<std::uint32_t>((std::uint64_t{1} << std::min(remaining, kBlock)) - 1),
          .number = ranked_.first_block(pair) + index,
          .later_blocks = std::max(remaining - 1, 0) / kBlock};
}

void RankedSearch::prepare(int pair) {
  prepared_pair_ = pair;
  prepared_blocks_ = 1;
  ceiling_ = INT32_MAX;
  prepare_block(first_block_of_pair_[pair], first_block_);
}

void RankedSearch::prepare_block(const CandidateBlock& candidates, BlockSearch& block) {
  const std::uint32_t viable = candidates.candidates & ~sleepers_.hopeless(candidates.number);
  block.paths = candidates.paths;
  block.selectors = candidates.selectors;
  block.viable = viable;
  kernels_.prepare_block(tables_, block);
  if (counts_ != nullptr) count_scan(candidates.candidates, viable, block.narrowest);
}

void RankedSearch::prepare_up_to(int index) {
  if (index < prepared_blocks_) return;
  prepare_block(block_of(prepared_pair_, index), later_blocks_[index - 1]);
  ++prepared_blocks_;
}

[[gnu::noinline]] Fit RankedSearch::search_all_blocks(Mbps rate) {
  for (int index = 0; index <= first_block_of_pair_[prepared_pair_].later_blocks; ++index) {
    prepare_up_to(index);
    BlockSearch& block = index == 0 ? first_block_ : later_blocks_[index - 1];
    Fit fit = search_in(block, rate);
    if (counts_ != nullptr && rate > block.narrowest_serves) {
      ++counts_->filter_tests;
      count_scan(block_of(prepared_pair_, index).candidates, block.allowed, fit);
    }
    if (fit.position < 0) continue;
    fit.position += index * kBlock;
    return fit;
  }
  return {-1};
}

[[gnu::noinline]] void RankedSearch::count_scan(std::uint32_t candidates, std::uint32_t scanned, Fit fit) {
  const std::uint32_t passed = fit.position < 0 ? candidates : (2U << fit.position) - 1;
  counts_->paths_searched += std::popcount(passed & scanned);
  counts_->paths_pruned += std::popcount(passed & ~scanned);
}

Mbps RankedSearch::put_to_sleep(int pair) {
  if (pair != prepared_pair_) prepare(pair);
  const CandidateBlock& first = first_block_of_pair_[pair];
  sleepers_.enter(pair, first.number, first.candidates, ~first_block_.viable);
  const bool later_have_room = first.later_blocks > 0 && put_later_blocks_to_sleep(pair);
  return first_block_.viable != 0 || later_have_room ? ceiling_ : 0;
}

// Returns whether any of them has room for the narrowest channel.
[[gnu::noinline]] bool RankedSearch::put_later_blocks_to_sleep(int pair) {
  bool has_room = false;
  for (int index = 1; index <= first_block_of_pair_[pair].later_blocks; ++index) {
    prepare_up_to(index);
    const CandidateBlock block = block_of(pair, index);
    const std::uint32_t viable = later_blocks_[index - 1].viable;
    sleepers_.enter(pair, block.number, block.candidates, ~viable);
    has_room |= viable != 0;
  }
  return has_room;
}

void RankedSearch::forget(int pair) {
  const CandidateBlock& first = first_block_of_pair_[pair];
  for (int index = 0; index <= first.later_blocks; ++index) sleepers_.leave(first.number + index);
}

}  // namespace eonsim
