// Keeps the records of the pairs' failed searches, and hands them to the kernels of ceilings_simd.h and
// obstacles_simd.h, which do the searching.
#include "eonsim/flows/search/searcher.h"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace eonsim {
namespace {
// Past the last record, for a register that is wider than its rows.
constexpr std::size_t kSlack = kVectorBytes;
}  // namespace

Searcher::Searcher(const PathSet& paths, SearchCounts* counts)
    : paths_(paths),
      tables_{.first_hop_of_path = paths.first_hop_of_path.data(),
              .format_of_path = paths.format_of_path.data(),
              .link_of_hop = paths.link_of_hop.data(),
              .sharers_of_hop = paths.sharers_of_hop.data(),
              .short_paths = paths.short_paths.data(),
              .mask_words = paths.mask_words(),
              .block_lanes = std::clamp(static_cast<int>(std::bit_ceil<unsigned>(paths.lambda)), 8, kBlock),
              .formats = paths.formats.data(),
              .slices = 0,
              .guard = 0,
              .counts = counts},
      barriers_(paths),
      memory_of_pair_(paths.pairs()),
      record_bytes_(sizeof(Ceilings) + sizeof(Mbps) * tables_.block_lanes * (1 + tables_.mask_words)) {
  if (paths.is_large()) return;
  tables_.openings = openings_.data();
  records_.reserve(memory_of_pair_.size() * ((paths.lambda + kBlock - 1) / kBlock) * record_bytes_ + kSlack);
  records_.resize(kSlack);
}

void Searcher::add_record(Block block) {
  records_.resize(records_.size() + record_bytes_);
  std::byte* record = &records_[records_.size() - kSlack - record_bytes_];
  std::int32_t* masks = (new (record) Ceilings{0, 0, block})->masks(tables_.block_lanes);
  const std::uint32_t* source = &paths_.link_masks[std::size_t{block.path} * tables_.mask_words];
  for (int word = 0; word < tables_.mask_words; ++word, masks += tables_.block_lanes) {
    for (int position = 0; position < block.count; ++position) {
      masks[position] = static_cast<std::int32_t>(source[position * tables_.mask_words + word]);
    }
  }
}

void Searcher::start_afresh(int pair) {
  Memory& memory = memory_of_pair_[pair];
  memory.epoch = epoch_;
  if (memory.blocks < 0) {
    memory.place = (records_.size() - kSlack) / alignof(Ceilings);
    memory.blocks = (paths_.count(pair) + kBlock - 1) / kBlock;
    for (int skipped = 0; skipped < paths_.count(pair); skipped += kBlock) {
      add_record({paths_.candidates(pair).first + skipped, std::min(kBlock, paths_.count(pair) - skipped)});
    }
  }
  for (int block = 0; block < memory.blocks; ++block) {
    auto& known = ceilings(memory, block);
    known.releases = spectrum_->releases();
    known.valid = 0;
  }
  if (memory.blocks == 1 && tables_.counts == nullptr) memory.plain_epoch = epoch_;
}

Fit Searcher::search_blocks(int pair, Mbps rate) {
  const Memory& memory = memory_of_pair_[pair];
  if (memory.epoch != epoch_) start_afresh(pair);
  for (int block = 0; block < memory.blocks; ++block) {
    Fit fit = tables_.counts != nullptr ? under_ceilings<true>(ceilings(memory, block), rate)
                                        : under_ceilings<false>(ceilings(memory, block), rate);
    if (fit.position < 0) continue;
    fit.position += block * kBlock;
    return fit;
  }
  return {-1};
}

Fit Searcher::past_obstacles(int pair, Mbps rate) {
  for (Obstacles& known : barriers_.obstacles(pair)) {
    Fit fit = past_obstacles_(rows_, tables_, rate, known);
    if (fit.position < 0) continue;
    fit.position += static_cast<int>(known.block.path - paths_.candidates(pair).first);
    return fit;
  }
  return {-1};
}

void Searcher::follow(const Spectrum& spectrum) {
  spectrum_ = &spectrum;
  rows_ = spectrum.rows();
  tables_.slices = spectrum.slices();
  tables_.guard = spectrum.guard();
  const int counted = tables_.counts != nullptr ? 1 : 0;
  open_candidates_ = spectrum.kernels().open_candidates_for(tables_.mask_words, tables_.block_lanes);
  scan_ = spectrum.kernels().scan_and_remember[counted];
  past_obstacles_ = spectrum.kernels().search_past_obstacles[counted];
  ++epoch_;
  latest_ = {};
  barriers_.follow(spectrum);
  opened_ = spectrum.releases();
}

// An opening may be found any time after its release: a channel that the release made free, and that is free at
// some later search with no release between, was free all along.
void Searcher::find_openings() {
  const std::uint64_t releases = spectrum_->releases();
  for (opened_ = releases - std::min<std::uint64_t>(releases - opened_, kLongestCatchUp); opened_ < releases;
       ++opened_) {
    spectrum_->kernels().find_opening(rows_, spectrum_->release_number(opened_),
                                      openings_[opened_ % kRememberedReleases]);
  }
}

}  // namespace eonsim
