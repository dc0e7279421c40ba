// The paper's search(b): first-fit over a pair's candidates. Most searches fail, and much is remembered to make that
// quick, in one way on a small network and in another on a large one. So during a run, all changes of the spectrum go
// through here. What is remembered never changes an answer, and is no part of the run's state.
#pragma once

#include <optional>

#include "eonsim/flows/search/obstacle_search.h"
#include "eonsim/flows/search/ranked_search.h"
#include "eonsim/plugins.h"

namespace eonsim {

class Searcher {
 public:
  // It marks the sleepers that it wakes in `due`, and counts its work into `counts`, if given.
  Searcher(const PathSet& paths, Spectrum& spectrum, const Kernels& kernels, const DuePairs& due,
           SearchCounts* counts = nullptr)
      : paths_(paths) {
    if (paths.is_large()) {
      large_.emplace(paths, spectrum, kernels, counts);
    } else {
      ranked_.emplace(paths, spectrum, kernels, due, counts);
    }
    follow(spectrum);
  }

  // Starts afresh, on another spectrum of the same plan or on one that others have changed.
  void follow(Spectrum& spectrum) {
    latest_pair_ = kNoPair;
    if (large_) {
      large_->follow(spectrum);
    } else {
      ranked_->follow(spectrum);
    }
  }

  std::optional<Channel> search(int pair, Mbps rate) {
    const Fit fit = large_ ? large_->search(pair, rate) : ranked_->search(pair, rate);
    if (fit.position < 0) return std::nullopt;
    latest_pair_ = pair;
    latest_ = fit;
    return Channel{fit.position, fit.first, fit.width};
  }

  // True for the latest channel found, until another is occupied: it needs no second look to be taken.
  bool is_latest_found(int pair, const Channel& channel) const {
    return latest_pair_ == pair && latest_.position == channel.path && latest_.first == channel.first &&
           latest_.width == channel.width;
  }

  void occupy(int pair, const Channel& channel) {
    latest_pair_ = kNoPair;
    if (large_) {
      large_->occupy(path_of(pair, channel), channel.first, channel.width);
    } else {
      ranked_->occupy(pair, channel);
    }
  }

  void release(int pair, const Channel& channel) {
    if (large_) {
      large_->release(path_of(pair, channel), channel.first, channel.width);
    } else {
      ranked_->release(pair, channel);
    }
  }

  // For a pair that is blocked. If this gives a ceiling, a search for any higher rate fails until a release has marked
  // the pair as due. The ceiling comes from the pair's failed searches since the spectrum last changed, and may be
  // INT32_MAX if there was none. A large network wakes nobody, and gives no ceiling.
  std::optional<Mbps> watch(int pair) {
    if (!large_) return ranked_->put_to_sleep(pair);
    large_->watch(pair);
    return std::nullopt;
  }
  // For a pair that is no longer blocked.
  void forget(int pair) {
    if (!large_) ranked_->forget(pair);
  }
  // True only if every search of a pair that is watched would fail. It looks at no spectrum.
  bool is_barred(int pair) const { return large_ && large_->is_barred(pair); }

 private:
  static constexpr int kNoPair = -1;

  std::uint32_t path_of(int pair, const Channel& channel) const { return paths_.candidates(pair).first + channel.path; }

  const PathSet& paths_;
  int latest_pair_ = kNoPair;
  Fit latest_ = {-1};
  std::optional<ObstacleSearch> large_;
  std::optional<RankedSearch> ranked_;
};

}  // namespace eonsim
