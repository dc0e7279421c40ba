#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "eonsim/network/paths.h"
#include "eonsim/plugins.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

// The paper's search(b). What it remembers of failed searches makes it faster and never changes an answer, so it
// is no part of a run's state.
class Searcher {
 public:
  // Counts its work into `counts`, if given.
  explicit Searcher(const PathSet& paths, SearchCounts* counts = nullptr);
  Searcher(const Searcher&) = delete;
  Searcher& operator=(const Searcher&) = delete;

  // Searches are of this spectrum from now on. It may change between them, but not be assigned to.
  void follow(const Spectrum& spectrum);

  std::optional<Channel> search(int pair, Mbps rate) {
    Memory& memory = memory_of_pair_[pair];
    if (memory.epoch != epoch_) [[unlikely]] {
      start_afresh(pair);
    }
    std::byte* record = records_.data() + std::size_t{memory.place} * alignof(Ceilings);
    for (int block = 0; block < memory.blocks; ++block, record += record_bytes_) {
      const Fit fit = tables_.mask_words > 0
                          ? under_ceilings(*reinterpret_cast<Ceilings*>(record), rate)
                          : past_obstacles_(rows_, tables_, rate, *reinterpret_cast<Obstacles*>(record));
      if (fit.position < 0) continue;
      latest_ = {pair, {block * kBlock + fit.position, fit.first, fit.width}, spectrum_->changes()};
      return Channel{block * kBlock + fit.position, fit.first, fit.width};
    }
    return std::nullopt;
  }

  // True for the latest channel found, until the spectrum changes: it needs no second look to be taken.
  bool vouches_for(int pair, const Channel& channel) const {
    return latest_.changes == spectrum_->changes() && latest_.pair == pair && latest_.channel.path == channel.path &&
           latest_.channel.first == channel.first && latest_.channel.width == channel.width;
  }

 private:
  // Further behind than this, searching afresh is cheaper than catching up.
  static constexpr unsigned kLongestCatchUp = 24;

  // A pair gets a record for each block at its first search, so the records in use lie close together.
  struct Memory {
    std::uint32_t place = 0;
    int blocks = -1;
    std::uint32_t epoch = 0;
  };

  struct Find {
    int pair = -1;
    Channel channel;
    std::uint64_t changes = 0;
  };

  Fit under_ceilings(Ceilings& known, Mbps rate) {
    const std::uint64_t releases = tables_.releases = spectrum_->releases();
    if (releases - known.releases > kLongestCatchUp) {
      known.releases = releases;
      known.valid = 0;
    } else if (opened_ != releases) {
      find_openings();
    }
    if (tables_.counts != nullptr) tables_.counts->hints_tested += static_cast<std::int64_t>(releases - known.releases);
    const std::uint32_t open = open_candidates_(tables_, rate, known);
    return open != 0 || tables_.counts != nullptr ? scan_(rows_, tables_, rate, known, open) : Fit{-1};
  }

  [[gnu::noinline]] void start_afresh(int pair);
  [[gnu::noinline]] void find_openings();
  void add_record(Block block);

  const PathSet& paths_;
  const Spectrum* spectrum_ = nullptr;
  Rows rows_{};
  SearchTables tables_;

  OpenCandidates open_candidates_ = nullptr;
  std::remove_extent_t<decltype(RowKernels::scan_and_remember)> scan_ = nullptr;
  std::remove_extent_t<decltype(RowKernels::search_past_obstacles)> past_obstacles_ = nullptr;

  Find latest_;
  std::uint32_t epoch_ = 0;  // counts the spectra followed
  std::vector<Memory> memory_of_pair_;
  std::size_t record_bytes_;
  Aligned<std::byte> records_;
  std::array<Opening, kRememberedReleases> openings_{};
  std::uint64_t opened_ = 0;  // releases whose openings are found
};

}  // namespace eonsim
