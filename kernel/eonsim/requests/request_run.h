// A run of the request model: the loop in which a request arrives, is decided, and others depart. The work is done by
// its parts. Arrivals and the DepartureCalendar say what happens when, the ControlPlane holds the network, Recovery
// handles failures, and Accounting keeps the results.
//
// A run always stands before a request, with all earlier departures and failures done. A copy is a fork.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/requests/accounting.h"
#include "eonsim/requests/control_plane.h"
#include "eonsim/requests/decision.h"
#include "eonsim/requests/recovery/recovery.h"
#include "eonsim/requests/traffic/arrivals.h"
#include "eonsim/requests/traffic/departure_calendar.h"

namespace eonsim {

struct RequestProfile;

// The variants of the loop, from the fastest to the most general. All give the same results.
enum class RequestLoop : std::uint8_t {
  kVectorFirstFit,     // a vector kernel serves whole stretches of requests
  kOneByOne,           // the departures between two requests are done in any order, unless a failure falls among them
  kOrderedDepartures,  // they are done in order of time, as someone hears of them
};

RequestLoop loop_for(const RequestWorld& world);

class RequestRun {
 public:
  // It has the world's seed, unless another is given.
  explicit RequestRun(std::shared_ptr<const RequestWorld> world, std::optional<std::uint64_t> seed = std::nullopt);

  bool finished() const { return arrivals_.size() == 0; }
  // Requests decided so far, the warm-up included.
  std::int64_t number() const { return arrivals_.first_number() + position(); }
  // The time of the next request, or of the last one if the run is finished.
  double time() const { return finished() ? last_arrival_ : arrivals_.times[position()]; }

  // Lets the heuristic decide so many requests, or all that are left.
  void advance(std::int64_t count = INT64_MAX);
  // The same, and adds the work to the profile.
  void advance(std::int64_t count, RequestProfile& profile);
  void finish_warm_up();
  // The results forget all requests so far.
  void count_from_here();

  // The calls from here to step() are about the next request, and need a run that is not finished.
  Request next() const;
  int pair() const { return arrivals_.pairs[position()]; }
  double size() const { return arrivals_.demands().sizes[arrivals_.demand_of[position()]]; }
  double holding() const { return arrivals_.holdings[position()]; }
  const int* widths() const { return &arrivals_.demands().widths[demand_offset()]; }  // in each format
  bool counts() const { return number() >= arrivals_.warm_up(); }
  // The heuristic's choice among the channels that are admitted. Under repack, connections may move to make room.
  std::optional<Channel> ask_heuristic() { return ask_heuristic(next()); }
  // The same for any other way to choose a channel.
  template <class Choose>
  std::optional<Channel> ask(const Choose& choose) {
    return plane_.propose(next(), choose);
  }
  // Throws unless the channel is free, and has a width that the request may take.
  void check_placement(const Channel& channel) const { plane_.check_channel(next(), channel); }
  // Carries the request on this channel if that is admitted, or blocks it. An illegal one throws, and changes nothing.
  Outcome decide(const std::optional<Channel>& channel);
  // The same for a channel that is known to be legal and admitted.
  void carry(const Channel& channel);
  // Lets the heuristic decide, and says what came of it.
  Decision step();

  // The results so far. Once the run is finished, `dropped` and `availability` follow the requests to their ends.
  PoissonMetrics metrics() const;
  // What they would be if no further request arrived.
  PoissonMetrics final_metrics() const;

  const RequestWorld& world() const { return *world_; }
  const ControlPlane& plane() const { return plane_; }
  const PathSet& paths() const { return plane_.paths(); }
  const Spectrum& spectrum() const { return plane_.spectrum(); }
  // Null without failures and protection.
  const Outages* outages() const { return recovery_ ? &recovery_->outages() : nullptr; }
  bool by_width() const { return arrivals_.demands().by_width; }

  // For stepping many runs in turn, whose data leave the cache between steps. Each stage fetches what the next reads.
  static constexpr int kPrefetchStages = 5;
  void prefetch(int stage) const;

 private:
  int position() const { return plane_.connections().position(); }
  std::size_t demand_offset() const { return arrivals_.demand_of[position()] * paths().formats.size(); }

  std::optional<Channel> ask_heuristic(const Request& request);
  // These five decide requests, and leave it to the caller to move on.
  Outcome settle(const Request& request, const std::optional<Channel>& channel, bool is_trusted);
  void set_up(const Channel& channel);
  int serve_in_vector_code(std::int64_t most);
  void profile_request(RequestProfile& profile);
  int profile_stretch(std::int64_t most, RequestProfile& profile);

  int stretch_length(std::int64_t most) const;
  void move_on(int decided);
  void depart_in_any_order();
  void depart_in_order();
  void begin_batch();
  void finish();
  PoissonMetrics metrics_with(const std::optional<DowntimeTotals>& downtime) const;

  std::shared_ptr<const RequestWorld> world_;
  RequestLoop loop_;
  Arrivals arrivals_;
  DepartureCalendar calendar_;
  Accounting accounting_;
  Cloned<Recovery> recovery_;  // null without failures and protection
  double seconds_ = 0;
  double traffic_seconds_ = 0;  // spent on beginning batches
  double last_arrival_ = 0;     // of the batch before this one
  DowntimeTotals final_downtime_;
  std::vector<Slot> leaving_;  // scratch space
  ControlPlane plane_;         // last, since it ends in the spectrum (see prefetch())
};

}  // namespace eonsim
