#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "eonsim/requests/admission/admission_control.h"
#include "eonsim/requests/decision.h"
#include "eonsim/requests/recovery/recovery.h"
#include "eonsim/requests/traffic/departure_calendar.h"
#include "eonsim/scenario.h"
#include "eonsim/spectrum/spectrum.h"
#include "eonsim/support/cloned.h"

namespace eonsim {

// `transponders` are those of the request in each format.
inline Placement stay_of(const PathSet& paths, int pair, const Channel& channel, const int* transponders) {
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

  // Of the request before which it stands, or of the last one.
  double time() const { return finished() ? last_arrival_ : arrivals_.times[position_]; }

  // These need a run that is not finished.
  Request next() const;
  // Under repack, this may move the light-paths to make room.
  std::optional<Channel> ask_heuristic();
  // The same for any other way to place a request.
  template <class Place>
  std::optional<Channel> ask(const Place& place) {
    forget_refusals();
    return ask(place, next());
  }
  // Throws unless the channel is free and as wide as the request needs; under --physics live, in any format.
  void check_placement(const Channel& channel) const;
  // Whether a free channel may be turned down, for its noise or for want of a backup.
  bool is_screened() const { return screen_.get() != nullptr; }
  Screen& screen() const { return *screen_; }
  // Carries the request on this channel, or blocks it. An illegal channel throws, and changes nothing.
  Outcome decide(const std::optional<Channel>& channel);
  // The same for a channel that is known to be legal, unless the run is screened.
  void carry(const Channel& channel);
  double holding() const { return arrivals_.holdings[position_]; }
  double size() const { return arrivals_.demands().sizes[arrivals_.demand_of[position_]]; }
  // While a pair needs a detour, this is its stand-in.
  int pair() const { return arrivals_.pairs[position_]; }
  // In each format.
  const int* widths() const {
    return &arrivals_.demands().widths[arrivals_.demand_of[position_] * world_->paths->formats.size()];
  }
  bool counts() const { return number() >= arrivals_.warm_up(); }

  // Lets the heuristic decide one request, and says what came of it.
  Decision step();
  // Lets the heuristic decide so many requests, or all that are left.
  void advance(std::int64_t count = INT64_MAX);

  // For stepping many runs in turn, whose data leave the cache between steps. Each stage fetches what the next reads.
  static constexpr int kPrefetchStages = 5;
  void prefetch(int stage) const;
  void finish_warm_up();
  // The metrics forget all requests so far.
  void count_from_here();

  const RequestWorld& world() const { return *world_; }
  const PathSet& paths() const { return *paths_; }
  const Survival* survival() const { return survival_.get(); }
  const Spectrum& spectrum() const { return spectrum_; }
  // The light-paths that are there, in order of arrival.
  std::vector<std::uint32_t> live_stays() const { return live_stays(time()); }
  const Placement& stay(std::uint32_t number) const { return agenda_.stays[number]; }
  std::int64_t number_of(std::uint32_t stay) const { return agenda_.number(stay); }
  bool by_width() const { return arrivals_.demands().by_width; }
  // So far. Once the run is finished, `dropped` and `availability` follow the counted requests to their ends.
  PoissonMetrics metrics() const;
  // What they would be if no further request arrived.
  PoissonMetrics final_metrics() const;

 private:
  friend class Survival;

  // Asks until the screen admits a channel, or none is proposed.
  template <class Place>
  std::optional<Channel> ask(const Place& place, const Request& request) {
    for (;;) {
      const std::optional<Channel> channel = place(request);
      if (!is_screened() || !channel) return channel;
      check_need(request, *channel);
      if ((*screen_).admits(spectrum_, *channel)) return channel;
    }
  }
  // Each that is asked about a request starts from its whole choice.
  void forget_refusals() {
    if (is_screened() && (*screen_).has_refused()) (*screen_).open(pair(), widths());
  }
  std::optional<Channel> heuristic_on(const Request& request);
  Request request_of(int pair, const int* widths, const RequestFacts& facts) const;
  std::vector<std::uint32_t> live_stays(double now) const;
  void release(std::uint32_t stay, double now);
  // For failures: takes a stay's light-path away before its time, and tries to give it another.
  void interrupt(std::uint32_t stay, double now);
  bool place_again(std::uint32_t stay, int pair, double now);
  int kernel_stretch(std::int64_t most) const;
  void next_batch();
  void finish();
  PoissonMetrics metrics_with(const Survival::Totals& totals) const;
  void start_counting();
  Outcome book(const Request& request, const std::optional<Channel>& channel, bool from_outside);
  Outcome cause_of_loss(const Request& request, bool may_be_free) const;
  static void check_need(const Request& request, const Channel& channel);
  void note_carried(int begin, int end);
  std::optional<Channel> repack();
  void serve_first_fit(int count);
  void arrive();
  void flip(const Placement& stay, int sign);
  void count_arrival();
  void depart_in_order();

  std::shared_ptr<const RequestWorld> world_;
  std::shared_ptr<const PathSet> paths_;  // the world's, and any detours after them
  Cloned<StatefulHeuristic> stateful_;
  Cloned<Screen> screen_;
  Cloned<Survival> survival_;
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
  double last_arrival_ = 0;  // of the batch before this one
  Survival::Totals final_totals_;
  std::vector<std::uint32_t> leaving_;
  Spectrum spectrum_;  // last, as its own end is cold
};

}  // namespace eonsim
