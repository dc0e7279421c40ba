// The request loop. Each request goes through three steps:
//
// 1. Arrive. Accounting notes the network as the request finds it.
// 2. Decide. The heuristic proposes a channel, admission control judges it, and it is set up or the request is blocked.
// 3. Depart. Those whose time is up before the next request leave, and any failures among them are handled.
//
// advance() inlines all of it. What happens seldom is marked noinline, to keep that loop small.
#include "eonsim/requests/request_run.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "eonsim/requests/audit.h"
#include "eonsim/requests/recovery/missed_outages.h"
#include "eonsim/requests/repack.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {

RequestLoop loop_for(const RequestWorld& world) {
  if (world.heuristic_hears_departures() || AdmissionControl::is_needed(world) || Recovery::keeps_cut_channels(world))
    return RequestLoop::kOrderedDepartures;
  if (world.heuristic_kind == HeuristicKind::kFirstFit && world.paths->layout() == PathLayout::kRows)
    return RequestLoop::kVectorFirstFit;
  return RequestLoop::kOneByOne;
}

RequestRun::RequestRun(std::shared_ptr<const RequestWorld> world, std::optional<std::uint64_t> seed)
    : world_(std::move(world)),
      loop_(loop_for(*world_)),
      arrivals_(*world_, seed.value_or(world_->seed)),
      accounting_(*world_),
      plane_(*world_, arrivals_.seed()) {
  begin_batch();
  assert(!finished());
  if (world_->failures) recovery_ = Cloned(std::make_unique<Recovery>(*world_, arrivals_.seed(), time()));
  move_on(0);
}

[[gnu::flatten]] void RequestRun::advance(std::int64_t count) {
  const Stopwatch watch;
  if (loop_ == RequestLoop::kVectorFirstFit) {
    while (count > 0 && !finished()) {
      const int decided = serve_in_vector_code(count);
      move_on(decided);
      count -= decided;
    }
  } else {
    const bool is_built_in = world_->heuristic_kind != HeuristicKind::kPlugIn;
    for (; count > 0 && !finished(); --count) {
      const Request request = next();
      settle(request, ask_heuristic(request), is_built_in);
      move_on(1);
    }
  }
  seconds_ += watch.seconds();
}

// A replayed file's warm-up may grow with each batch that is read.
void RequestRun::finish_warm_up() {
  while (!finished() && !counts()) advance(arrivals_.warm_up() - number());
}

Request RequestRun::next() const {
  assert(!finished());
  const RequestFacts facts = {.number = number(),
                              .time = arrivals_.times[position()],
                              .gbps = by_width() ? 0 : size(),
                              .seed = arrivals_.seed()};
  return plane_.request_of(pair(), widths(), facts);
}

std::optional<Channel> RequestRun::ask_heuristic(const Request& request) {
  const std::optional<Channel> channel = plane_.propose(request);
  if (!channel && world_->heuristic_kind == HeuristicKind::kRepack) return repack(plane_, pair(), time());
  return channel;
}

Outcome RequestRun::decide(const std::optional<Channel>& channel) {
  const Outcome outcome = settle(next(), channel, /*is_trusted=*/false);
  move_on(1);
  return outcome;
}

void RequestRun::carry(const Channel& channel) {
  set_up(channel);
  move_on(1);
}

// `is_trusted` says that the choice is a built-in heuristic's, which is always legal and declines no free channel.
Outcome RequestRun::settle(const Request& request, const std::optional<Channel>& channel, bool is_trusted) {
  if (channel && !is_trusted) plane_.check_channel(request, *channel);
  if (channel && plane_.admits(*channel)) {
    set_up(*channel);
    return Outcome::kCarried;
  }
  const Outcome cause = plane_.cause_of_blocking(request, !is_trusted, outages());
  accounting_.note_arrival(size(), plane_);
  accounting_.note_blocked(size(), cause);
  return cause;
}

void RequestRun::set_up(const Channel& channel) {
  accounting_.note_arrival(size(), plane_);
  const Placement placement =
      placement_of(paths(), pair(), channel, &arrivals_.demands().transponders[demand_offset()]);
  plane_.set_up(plane_.connections().next_slot(), placement);
  accounting_.note_carried(placement, plane_);
  if (recovery_) recovery_->downtime().note_carried(holding());
}

// Goes past the requests that were just decided, and does all that happens before the next one.
void RequestRun::move_on(int decided) {
  plane_.connections().pass(decided);
  if (position() == arrivals_.size()) {
    begin_batch();
    if (finished()) {
      finish();
      return;
    }
  }
  const bool is_event_due = recovery_ && recovery_->next_event() <= arrivals_.times[position()];
  if (loop_ == RequestLoop::kOrderedDepartures || is_event_due) {
    depart_in_order();
  } else {
    depart_in_any_order();
  }
  if (number() == arrivals_.warm_up()) count_from_here();
  assert(position() > 0 || is_consistent(plane_, time(), outages()));
}

void RequestRun::depart_in_any_order() {
  assert(!plane_.has_listeners());
  for (Slot slot = calendar_.first_leaving[position()]; slot != kNoSlot; slot = calendar_.next_leaving[slot]) {
    if (plane_.connections()[slot].width != 0) plane_.release(slot);
  }
}

// A departure comes before a failure at the same time, and a failure before an arrival.
[[gnu::noinline, gnu::flatten]] void RequestRun::depart_in_order() {
  const ConnectionTable& connections = plane_.connections();
  plane_.prefetch(pair());
  leaving_.clear();
  for (Slot slot = calendar_.first_leaving[position()]; slot != kNoSlot; slot = calendar_.next_leaving[slot])
    leaving_.push_back(slot);
  if (leaving_.size() > 1)
    std::ranges::sort(leaving_, {}, [&](Slot slot) { return std::pair(connections.departure(slot), slot); });

  if (recovery_) {
    for (const Slot slot : leaving_) {
      while (recovery_->next_event() < connections.departure(slot)) recovery_->handle_event(plane_);
      if (connections[slot].width != 0) recovery_->depart(plane_, slot);
    }
    while (recovery_->next_event() <= arrivals_.times[position()]) recovery_->handle_event(plane_);
  } else {
    for (const Slot slot : leaving_) {
      if (connections[slot].width != 0) plane_.tear_down(slot, connections.departure(slot));
    }
  }
  plane_.open(pair(), widths());
}

[[gnu::noinline]] void RequestRun::begin_batch() {
  const Stopwatch watch;
  ConnectionTable& connections = plane_.connections();
  if (arrivals_.size() > 0) last_arrival_ = arrivals_.times.back();
  std::vector<std::int64_t> waiting;
  if (recovery_) {
    recovery_->downtime().forget_departed(last_arrival_);
    waiting = recovery_->downtime().waiting();
  }
  arrivals_.advance(connections.next_batch_size());
  connections.end_batch(calendar_.outlasting(), waiting);
  connections.begin_batch(arrivals_);
  calendar_.plan(arrivals_.times, connections.departures(), *world_->kernels);
  traffic_seconds_ += watch.seconds();
}

[[gnu::noinline]] void RequestRun::finish() {
  if (!recovery_) return;
  // The last batch has left only the slots that outlast it, so none of them has departed.
  final_downtime_ = recovery_->totals_to_the_end(plane_, -HUGE_VAL);
  note_missed_outages(*world_, {.first = accounting_.first_counted(),
                                .past = number(),
                                .first_time = accounting_.first_counted_time(),
                                .last_time = time()});
}

[[gnu::noinline]] void RequestRun::count_from_here() {
  accounting_.count_from(number(), time());
  if (recovery_) recovery_->downtime().count_from(number());
}

PoissonMetrics RequestRun::metrics() const {
  if (!recovery_) return metrics_with(std::nullopt);
  return metrics_with(finished() ? final_downtime_ : recovery_->downtime().totals_until(time(), plane_.connections()));
}

PoissonMetrics RequestRun::final_metrics() const {
  return recovery_ && !finished() ? metrics_with(recovery_->totals_to_the_end(plane_, time())) : metrics();
}

PoissonMetrics RequestRun::metrics_with(const std::optional<DowntimeTotals>& downtime) const {
  const std::int64_t counted = number() - std::max(arrivals_.warm_up(), accounting_.first_counted());
  PoissonMetrics metrics = accounting_.metrics(counted, plane_, downtime);
  metrics.seconds = seconds_;
  return metrics;
}

}  // namespace eonsim
