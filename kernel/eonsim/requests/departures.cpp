// What happens between two requests: light-paths leave, fail and are placed again.
#include <algorithm>
#include <utility>
#include <vector>

#include "eonsim/requests/request_run.h"

namespace eonsim {

void RequestRun::flip(const Placement& stay, int sign) {
  const PathSet& paths = *paths_;
  regenerators_ += sign * stay.regenerators;
  if (!paths.rows_of_path.empty() && paths.rows_of_path[stay.path].hops <= RowsOfPath::kHops)
    return spectrum_.flip(paths.rows_of_path[stay.path], stay.first, stay.width, sign);
  if (sign > 0) return spectrum_.occupy(paths.links(stay.path), stay.first, stay.width);
  spectrum_.release(paths.links(stay.path), stay.first, stay.width);
}

[[gnu::noinline]] void RequestRun::next_batch() {
  if (arrivals_.size() > 0) last_arrival_ = arrivals_.times.back();
  if (survival() != nullptr) (*survival_).before_batch(*this);
  arrivals_.advance(agenda_.next_batch_size());
  agenda_.plan(arrivals_, *world_->kernels);
  position_ = 0;
  if (survival() != nullptr) (*survival_).after_batch(*this);
}

[[gnu::noinline]] void RequestRun::finish() {
  if (survival() == nullptr) return;
  final_totals_ = survival()->totals_to_the_end(*this);
  survival()->note_missed_outages(*this);
}

void RequestRun::arrive() {
  if (position_ == arrivals_.size()) {
    next_batch();
    if (finished()) return finish();
  }
  if (attentive_ || (survival() != nullptr && survival()->next() <= arrivals_.times[position_])) {
    depart_in_order();
  } else {
    for (std::uint32_t k = agenda_.first_leaving[position_]; k != Agenda::kEnd; k = agenda_.next_leaving[k]) {
      if (agenda_.stays[k].width != 0) flip(agenda_.stays[k], -1);
    }
  }
  if (number() == arrivals_.warm_up()) start_counting();
}

[[gnu::noinline]] void RequestRun::depart_in_order() {
  leaving_.clear();
  for (std::uint32_t k = agenda_.first_leaving[position_]; k != Agenda::kEnd; k = agenda_.next_leaving[k])
    leaving_.push_back(k);
  if (leaving_.size() > 1)
    std::ranges::sort(leaving_, {}, [&](std::uint32_t k) { return std::pair(agenda_.departures[k], k); });
  Survival* const failing = survival_.get();
  for (const std::uint32_t k : leaving_) {
    while (failing != nullptr && failing->next() < agenda_.departures[k]) failing->handle_events(*this);
    if (agenda_.stays[k].width != 0) failing != nullptr ? failing->depart(*this, k) : release(k, agenda_.departures[k]);
  }
  while (failing != nullptr && failing->next() <= arrivals_.times[position_]) failing->handle_events(*this);
  if (is_screened()) (*screen_).open(pair(), widths());
}

void RequestRun::release(std::uint32_t stay, double now) {
  const Placement& gone = agenda_.stays[stay];
  flip(gone, -1);
  if (is_screened()) (*screen_).release(spectrum_, agenda_.number(stay), gone);
  if (built_in_ || stateful_.get() == nullptr) return;
  const int pair = paths_->pair_of(gone.path);
  const Channel channel = {static_cast<int>(gone.path - paths_->first_path_of_pair[pair]), gone.first, gone.width};
  (*stateful_).departed({Routes(*paths_, spectrum_, pair), channel, agenda_.number(stay), now});
}

void RequestRun::interrupt(std::uint32_t stay, double now) {
  release(stay, now);
  agenda_.stays[stay] = {0, agenda_.stays[stay].path, 0, 0};
}

bool RequestRun::place_again(std::uint32_t stay, int pair, double now) {
  Demands own = {by_width()};
  own.add(agenda_.sizes[stay], *paths_, spectrum_.guard());
  if (is_screened()) (*screen_).open(pair, own.widths.data());
  const Request request =
      request_of(pair, own.widths.data(), {agenda_.number(stay), now, by_width() ? 0 : own.sizes[0], arrivals_.seed()});
  const std::optional<Channel> channel = heuristic_on(request);
  if (!channel) return false;
  if (RequestTally uncounted; is_screened()) {
    (*screen_).carry(spectrum_, request.number(), uncounted);
  } else {
    check_need(request, *channel);
  }
  flip(agenda_.stays[stay] = stay_of(*paths_, pair, *channel, own.transponders.data()), +1);
  return true;
}

std::vector<std::uint32_t> RequestRun::live_stays(double now) const {
  std::vector<std::uint32_t> all;
  for (std::uint32_t k = 1; k < agenda_.first_new + position_; ++k) {
    if (agenda_.stays[k].width != 0 && agenda_.departures[k] > now) all.push_back(k);
  }
  return all;
}

}  // namespace eonsim
