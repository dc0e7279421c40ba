#include "eonsim/requests/recovery/recovery.h"

#include <algorithm>
#include <cmath>

#include "eonsim/network/detours.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/support/error.h"

namespace eonsim {

Survival::Survival(const RequestWorld& world, std::uint64_t seed, double first_arrival)
    : per_hour_(world.per_hour),
      holds_(world.is_protected() || (world.resumes && world.recovery == RecoveryScheme::kNone)),
      outages_(*world.graph, *world.failures, seed, first_arrival / per_hour_) {
  // Past this, doubles are too coarse to add a repair time to.
  constexpr double kMostRepairTimes = 1e12;
  if (!world.failures->cuts_of_link.empty() &&
      std::abs(first_arrival / per_hour_) > kMostRepairTimes * world.failures->mean_repair) {
    refuse_flag("failure-rate", "the first request comes at hour ", first_arrival / per_hour_,
                ", which is too large to time cuts by; give the times a unit, or count them from 0");
  }
}

void Survival::handle_events(RequestRun& run) {
  const double now = next();
  std::erase_if(down_, [&](const auto& entry) { return entry.second.departure <= now; });
  failed_link_mask_.lift(run.spectrum_);
  outages_.advance(outages_.next());
  run.world().is_protected() ? run.screen().note_cuts(outages_) : plan_detours(run);
  holds_ ? switch_over(run, now) : reroute(run, now);
}

void Survival::depart(RequestRun& run, std::uint32_t stay) {
  const double now = run.agenda_.departures[stay];
  if (!holds_ || !outages_.any()) return run.release(stay, now);
  failed_link_mask_.lift(run.spectrum_);
  run.release(stay, now);
  if (std::erase(on_backup_, run.agenda_.number(stay)) > 0 && run.world().resumes) return switch_over(run, now);
  failed_link_mask_.apply(run.spectrum_, outages_);
}

void Survival::set_down(const RequestRun& run, std::uint32_t stay, double now, bool down) {
  const double departure = run.agenda_.departures[stay];
  const std::int64_t number = run.agenda_.number(stay);
  const bool changes = down ? down_.emplace(number, Down{departure}).second : down_.erase(number) > 0;
  if (changes && number >= first_counted_) totals_.down_time += (down ? 1 : -1) * (departure - now);
}

void Survival::drop_unless_resumed(RequestRun& run, double now) {
  for (auto& [number, down] : down_) {
    if (run.world().resumes || std::exchange(down.dropped, true)) continue;
    if (number >= first_counted_) ++totals_.drops;
    if (holds_) run.interrupt(run.agenda_.stay_of(number), now);
  }
}

// All that are hit let go first, and then those that are down try again, oldest first.
void Survival::reroute(RequestRun& run, double now) {
  for (const std::uint32_t k : run.live_stays(now)) {
    if (!outages_.is_cut(run.paths().links(run.stay(k).path))) continue;
    run.interrupt(k, now);
    set_down(run, k, now, true);
  }
  failed_link_mask_.apply(run.spectrum_, outages_);
  for (auto entry = down_.begin(); run.world().recovery == RecoveryScheme::kRestore && entry != down_.end();) {
    const auto [number, down] = *entry++;
    if (down.dropped) continue;
    const std::uint32_t k = run.agenda_.stay_of(number);
    const int pair = run.paths().ends_of(run.paths().pair_of(run.stay(k).path));
    if (run.place_again(k, stand_in_of_pair_.contains(pair) ? stand_in_of_pair_.at(pair) : pair, now))
      set_down(run, k, now, false);
  }
  drop_unless_resumed(run, now);
}

// Whoever uses a backup keeps it while it is needed and whole. The others claim theirs, oldest first.
void Survival::switch_over(RequestRun& run, double now) {
  const PathSet& paths = run.paths();
  const auto backup_of = [&](std::int64_t number) { return *run.screen().backup_of(number); };
  const auto is_cut = [&](const Placement& stay) { return outages_.is_cut(paths.links(stay.path)); };
  std::erase_if(on_backup_, [&](std::int64_t number) {
    return !is_cut(run.stay(run.agenda_.stay_of(number))) || is_cut(backup_of(number));
  });
  const auto claims = [&](std::int64_t number) {
    const Placement own = backup_of(number);
    const auto is_in_way = [&](std::int64_t holder) {
      const Placement other = backup_of(holder);
      return own.first < other.first + other.width && other.first < own.first + own.width &&
             std::ranges::find_first_of(paths.links(own.path), paths.links(other.path)) != paths.links(own.path).end();
    };
    if (std::ranges::count(on_backup_, number) > 0) return true;
    if (is_cut(own) || std::ranges::any_of(on_backup_, is_in_way)) return false;
    return on_backup_.push_back(number), true;
  };
  for (const std::uint32_t k : run.live_stays(now))
    set_down(run, k, now, is_cut(run.stay(k)) && !(run.world().is_protected() && claims(run.agenda_.number(k))));
  drop_unless_resumed(run, now);
  failed_link_mask_.apply(run.spectrum_, outages_);
}

void Survival::plan_detours(RequestRun& run) {
  const RequestWorld& world = run.world();
  std::shared_ptr<PathSet> longer;
  stand_in_of_pair_.clear();
  for (const auto& [pair, routes] : find_detours(*world.graph, *world.paths, outages_)) {
    const auto [entry, is_new] = stand_in_of_detour_.try_emplace({pair, routes[0]});
    if (is_new && !longer) longer = std::make_shared<PathSet>(run.paths());
    if (is_new) entry->second = longer->add_stand_in(*world.graph, pair, routes[0]);
    stand_in_of_pair_[pair] = entry->second;
  }
  if (longer) run.paths_ = longer;
  if (run.is_screened()) (*run.screen_).follow(run.paths());
  take_detours(run);
}

// The batch's pairs are rewritten, so the loops over requests need not know of detours.
void Survival::take_detours(RequestRun& run) const {
  for (int k = run.position_; !stand_in_of_detour_.empty() && k < run.arrivals_.size(); ++k) {
    int& pair = run.arrivals_.pairs[k];
    pair = run.paths().ends_of(pair);
    if (const auto stand_in = stand_in_of_pair_.find(pair); stand_in != stand_in_of_pair_.end())
      pair = stand_in->second;
    if (run.arrivals_.times[k] >= next()) break;  // the next change takes it from here
  }
}

void Survival::mark_waiting(RequestRun& run, int width) const {
  for (const auto& [number, down] : down_) {
    if (!holds_ && !down.dropped) run.agenda_.stays[run.agenda_.stay_of(number)].width = width;
  }
}

void Survival::before_batch(RequestRun& run) {
  std::erase_if(down_, [&](const auto& entry) { return entry.second.departure <= run.last_arrival_; });
  mark_waiting(run, 1);
}

void Survival::after_batch(RequestRun& run) {
  mark_waiting(run, 0);
  if (!stand_in_of_pair_.empty()) take_detours(run);
}

}  // namespace eonsim
