// First-fit over a pair's candidates, for the paper's model. Most searches repeat an earlier failure, so the searcher
// remembers why candidates failed: as ceilings on a small network, and as obstacles on a large one.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "eonsim/flows/search/barriers.h"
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
    const Memory& memory = memory_of_pair_[pair];
    // The usual case: the pair has searched before, and its one block has ceilings.
    const Fit fit = memory.plain_epoch == epoch_ ? under_ceilings<false>(ceilings(memory, 0), rate)
                    : paths_.is_large()          ? past_obstacles(pair, rate)
                                                 : search_blocks(pair, rate);
    if (fit.position < 0) return std::nullopt;
    latest_ = {pair, {fit.position, fit.first, fit.width}, spectrum_->changes()};
    return Channel{fit.position, fit.first, fit.width};
  }

  // True for the latest channel found, until the spectrum changes: it needs no second look to be taken.
  bool is_latest_found(int pair, const Channel& channel) const {
    return latest_.changes == spectrum_->changes() && latest_.pair == pair && latest_.channel.path == channel.path &&
           latest_.channel.first == channel.first && latest_.channel.width == channel.width;
  }

  // True only if a search would fail. It takes less time than one, and looks at no spectrum.
  bool is_hopeless(int pair, Mbps rate) {
    const Memory& memory = memory_of_pair_[pair];
    if (memory.plain_epoch == epoch_) return open_candidates<false>(ceilings(memory, 0), rate) == 0;
    return paths_.is_large() && barriers_.is_barred(pair);
  }
  // For a pair whose search has just failed, and which will be asked about again.
  void watch(int pair) {
    if (paths_.is_large()) barriers_.watch(pair);
  }

 private:
  // Further behind than this, searching afresh is cheaper than catching up.
  static constexpr unsigned kLongestCatchUp = 24;

  // A pair gets a record for each block at its first search, so the records in use lie close together.
  struct Memory {
    std::uint32_t place = 0;
    int blocks = -1;
    std::uint32_t epoch = 0;
    std::uint32_t plain_epoch = 0;  // the same, if search() may take its short cut
  };

  struct Find {
    int pair = -1;
    Channel channel;
    std::uint64_t changes = 0;
  };

  Ceilings& ceilings(const Memory& memory, int block) {
    return reinterpret_cast<Ceilings&>(records_[std::size_t{memory.place} * alignof(Ceilings) + block * record_bytes_]);
  }

  template <bool kCounted>
  std::uint32_t open_candidates(Ceilings& known, Mbps rate) {
    const std::uint64_t releases = tables_.releases = spectrum_->releases();
    if (releases - known.releases > kLongestCatchUp) {
      known.releases = releases;
      known.valid = 0;
    } else if (opened_ != releases) {
      find_openings();
    }
    if (kCounted) tables_.counts->hints_tested += static_cast<std::int64_t>(releases - known.releases);
    return open_candidates_(tables_, rate, known);
  }

  template <bool kCounted>
  Fit under_ceilings(Ceilings& known, Mbps rate) {
    const std::uint32_t open = open_candidates<kCounted>(known, rate);
    return open != 0 || kCounted ? scan_(rows_, tables_, rate, known, open) : Fit{-1};
  }

  // The fit's position counts from the pair's first candidate.
  [[gnu::noinline]] Fit search_blocks(int pair, Mbps rate);
  [[gnu::noinline]] Fit past_obstacles(int pair, Mbps rate);
  void start_afresh(int pair);
  [[gnu::noinline]] void find_openings();
  void add_record(Block block);

  const PathSet& paths_;
  const Spectrum* spectrum_ = nullptr;
  SpectrumPlanes rows_{};
  SearchTables tables_;

  OpenCandidates open_candidates_ = nullptr;
  std::remove_extent_t<decltype(RowKernels::scan_and_remember)> scan_ = nullptr;
  std::remove_extent_t<decltype(RowKernels::search_past_obstacles)> past_obstacles_ = nullptr;

  Find latest_;
  Barriers barriers_;
  std::uint32_t epoch_ = 0;  // counts the spectra followed
  std::vector<Memory> memory_of_pair_;
  std::size_t record_bytes_;
  Aligned<std::byte> records_;
  std::array<Opening, kRememberedReleases> openings_{};
  std::uint64_t opened_ = 0;  // releases whose openings are found
};

}  // namespace eonsim
