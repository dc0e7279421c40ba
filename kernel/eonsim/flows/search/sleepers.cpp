// Gives out the table's slots. A sleeper takes the first free one, so that few pages are in use.
#include "eonsim/flows/search/sleepers.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <numeric>
#include <utility>

#include "eonsim/spectrum/spectrum.h"

namespace eonsim {
namespace {

template <class Mask>
void free_slot(Aligned<SleeperPage<Mask>>& pages, unsigned slot) {
  constexpr unsigned kSlots = SleeperPage<Mask>::kSlots;
  SleeperPage<Mask>& page = pages[slot / kSlots];
  page.candidates[slot % kSlots] = 0;
  page.taken &= ~(std::uint64_t{1} << slot % kSlots);
}

}  // namespace

Sleepers::Sleepers(const PathSet& paths, const DuePairs& due, SleeperTable& table)
    : paths_(paths),
      table_(table),
      hopeless_of_block_(paths.ranked.blocks()),
      slot_of_block_(hopeless_of_block_.size(), kAwake) {
  table_.hopeless_of_block = hopeless_of_block_.data();
  table_.due = &due.bits();
}

void Sleepers::follow(const Spectrum& spectrum) {
  std::ranges::fill(hopeless_of_block_, 0);
  std::ranges::fill(slot_of_block_, kAwake);
  short_pages_.clear();
  long_pages_.clear();
  table_.page_count = 0;
  table_.sleeping_blocks = 0;

  // A window that overlaps the band's first or last slice reaches this far out of it.
  const int margin = paths_.narrowest_channel(spectrum.guard());
  columns_.assign(spectrum.slices() + 2 * margin + SleeperTable::kColumnsPerRound, 0);
  table_.column_of_slice = &columns_[margin];
  // A link's bit is first set only where it changes from one slice to the next, and a running XOR then fills the gaps.
  for (int link = 0; link < spectrum.links(); ++link) {
    const int rank = paths_.ranked.rank_of_link()[link];
    if (rank == kColdRank) continue;
    for (const Gap gap : spectrum.gaps(link)) {
      table_.column_of_slice[gap.first] ^= std::uint64_t{1} << rank;
      table_.column_of_slice[gap.first + gap.width] ^= std::uint64_t{1} << rank;
    }
  }
  std::partial_sum(columns_.begin(), columns_.end(), columns_.begin(), std::bit_xor());
}

[[gnu::noinline]] void Sleepers::take_slot(int pair, std::uint32_t block, std::uint32_t candidates) {
  if (paths_.ranked.block_size() == kShortBlock) {
    take_slot(short_pages_, pair, block, candidates);
  } else {
    take_slot(long_pages_, pair, block, candidates);
  }
}

template <class Mask>
void Sleepers::take_slot(Aligned<SleeperPage<Mask>>& pages, int pair, std::uint32_t block, std::uint32_t candidates) {
  constexpr int kSlots = SleeperPage<Mask>::kSlots;
  int number = 0;
  while (number < table_.page_count && std::countr_one(pages[number].taken) == kSlots) ++number;
  if (number == table_.page_count) {
    pages.emplace_back();
    table_.pages = pages.data();
    ++table_.page_count;
  }
  SleeperPage<Mask>& page = pages[number];
  const int slot = std::countr_one(page.taken);
  const RankedPaths& ranked = paths_.ranked;
  const RankedPaths::BlockView view = ranked.block(paths_, pair, static_cast<int>(block - ranked.first_block(pair)));
  if (view.crossings != nullptr) {
    const std::uint8_t* crossings = view.crossings;
#pragma GCC unroll 66
    for (int rank = 0; rank < kRanks; ++rank)
      std::memcpy(&page.crossings[rank][slot], crossings + rank * sizeof(Mask), sizeof(Mask));
  } else {
    const RankedPath& detour = view.paths[0];
    for (int rank = 0; rank < kHotLinks; ++rank) page.crossings[rank][slot] = detour.hot_links >> rank & 1;
    page.crossings[kColdRank][slot] = detour.cold_rank == kColdRank ? 1 : 0;
  }
  page.candidates[slot] = candidates;
  page.block[slot] = block;
  page.pair[slot] = pair;
  page.taken |= std::uint64_t{1} << slot;
  slot_of_block_[block] = number * kSlots + slot;
  ++table_.sleeping_blocks;
}

void Sleepers::leave(std::uint32_t block) {
  const int slot = std::exchange(slot_of_block_[block], kAwake);
  if (slot == kAwake) return;
  hopeless_of_block_[block] = 0;
  --table_.sleeping_blocks;
  if (paths_.ranked.block_size() == kShortBlock) {
    free_slot(short_pages_, slot);
  } else {
    free_slot(long_pages_, slot);
  }
}

}  // namespace eonsim
