#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "eonsim/requests/admission.h"
#include "eonsim/requests/agenda.h"
#include "eonsim/scenario.h"
#include "eonsim/spectrum/spectrum.h"
#include "eonsim/support/cloned.h"

namespace eonsim {

// `transponders` are those of the request in each format.
inline Stay stay_of(const PathSet& paths, int pair, const Channel& channel, const int* transponders) {
  const std::uint32_t path = paths.first_path_of_pair[pair] + channel.path;
  return {std::int64_t{paths.regenerators_of_path[path]} * transponders[paths.format_of_path[path]], path,
          static_cast<std::uint16_t>(channel.first), static_cast<std::uint16_t>(channel.width)};
}

// A run of the request model. It always stands before a request, with all earlier departures done. A copy is a fork.
class RequestRun {
 public:
  // With the world's seed, unless another is given.
  explicit RequestRun(std::shared_ptr<const RequestWorld> world, std::optional<std::uint64_t> seed = std::nullopt);

  bool finished() const { return arrivals_.size() == 0; }
  // Requests decided so far, the warm-up included.
  std::int64_t number() const { return arrivals_.first_number() + position_; }

  // These need a run that is not finished.
  Request next() const;
  // Under repack, this may move the light-paths to make room.
  std::optional<Channel> ask_heuristic();
  // The same for any other way to place a request, which is asked until signal quality admits its channel.
  template <class Place>
  std::optional<Channel> ask(const Place& place) {
    if (!is_live()) return place(next());
    (*admission_).open(pair(), widths());
    for (;;) {
      const std::optional<Channel> channel = place(next());
      if (channel) check_need(*channel);
      if (!channel || (*admission_).admits(*channel)) return channel;
    }
  }
  // Throws unless the channel is free and as wide as the request needs; under --physics live, in any format.
  void check_placement(const Channel& channel) const;
  // Under --physics live: first-fit among the channels that start in a range, in the fastest format that is admitted.
  std::optional<Channel> clear_fit(int path, int from, int past) const {
    return (*admission_).clear_fit(spectrum_, path, from, past);
  }
  bool is_live() const { return admission_.get() != nullptr; }
  // Carries the request on this channel, or blocks it. An illegal channel throws, and changes nothing.
  Fate decide(const std::optional<Channel>& channel);
  // The same for a channel that is known to be legal, unless the run is live.
  void carry(const Channel& channel);
  double holding() const { return arrivals_.holdings[position_]; }
  double size() const { return arrivals_.demands().sizes[arrivals_.demand_of[position_]]; }
  int pair() const { return arrivals_.pairs[position_]; }
  // In each format.
  const int* widths() const {
    return &arrivals_.demands().widths[arrivals_.demand_of[position_] * world_->paths->formats.size()];
  }
  bool counts() const { return number() >= arrivals_.warm_up(); }

  // Lets the heuristic decide so many requests, or all that are left.
  void advance(std::int64_t count = INT64_MAX);

  // For stepping many runs in turn, whose data leave the cache between steps. Each stage fetches what the next reads.
  static constexpr int kPrefetchStages = 5;
  void prefetch(int stage) const;
  void finish_warm_up();
  // The metrics forget all requests so far.
  void count_from_here();

  const RequestWorld& world() const { return *world_; }
  const Spectrum& spectrum() const { return spectrum_; }
  // The light-paths that are there, in order of arrival.
  std::vector<std::uint32_t> live_stays() const;
  const Stay& stay(std::uint32_t number) const { return agenda_.stays[number]; }
  double noise_of(const Stay& stay) const { return (*admission_).noise_of(stay); }
  bool by_width() const { return arrivals_.demands().by_width; }
  PoissonMetrics metrics() const;

 private:
  Fate book(const Request& request, const std::optional<Channel>& channel, bool from_outside);
  Fate cause_of_loss(const Request& request, bool may_be_free) const;
  void check_need(const Channel& channel) const;
  void note_signals(int begin, int end);
  std::optional<Channel> repack();
  void serve_first_fit(int count);
  void arrive();
  void flip(const Stay& stay, int sign);
  void count_arrival();
  void release_and_tell();

  std::shared_ptr<const RequestWorld> world_;
  Cloned<StatefulHeuristic> stateful_;
  Cloned<SignalAdmission> admission_;
  bool built_in_;
  bool attentive_;  // someone hears of departures
  bool rated_;      // each path has a fixed signal quality
  Arrivals arrivals_;
  Agenda agenda_;
  int position_ = 0;  // in the batch
  std::int64_t regenerators_ = 0;
  RequestTally tally_;
  std::int64_t counted_from_ = 0;
  double seconds_ = 0;
  std::vector<std::uint32_t> leaving_;
  Spectrum spectrum_;  // last, as its own end is cold
};

}  // namespace eonsim
