// Nothing may be released on a link while it is masked. So each step here lifts the mask, changes the connections, and
// applies the mask again.
#include "eonsim/requests/recovery/recovery.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "eonsim/support/error.h"
#include "eonsim/support/notices.h"

namespace eonsim {
namespace {

// A holding time that stands for "permanent" would otherwise keep random cuts coming for ever.
constexpr int kMostEventsAfterLastArrival = 100'000;

const Placement& backup_of(const ControlPlane& plane, std::int64_t number) {
  return plane.admission()->backups()->of_request(number);
}

bool overlap(const PathSet& paths, const Placement& one, const Placement& other) {
  if (one.first >= other.first + other.width || other.first >= one.first + one.width) return false;
  const auto links = paths.links(one.path);
  return std::ranges::find_first_of(links, paths.links(other.path)) != links.end();
}

}  // namespace

bool Recovery::keeps_cut_channels(const RequestWorld& world) {
  if (!world.failures) return false;
  return has_backups(world.protection) || (world.resumes && world.protection == Protection::kNone);
}

Recovery::Recovery(const RequestWorld& world, std::uint64_t seed, double first_arrival)
    : per_hour_(world.per_hour),
      keeps_cut_channels_(keeps_cut_channels(world)),
      outages_(*world.graph, *world.failures, seed, first_arrival / per_hour_) {
  // Past this many repair times, doubles are too coarse to add one more to.
  constexpr double kMostRepairTimes = 1e12;
  const double first_hour = first_arrival / per_hour_;
  if (!world.failures->cuts_of_link.empty() && std::abs(first_hour) > kMostRepairTimes * world.failures->mean_repair) {
    refuse_flag("failure-rate", "the first request comes at hour ", first_hour,
                ", which is too large to time cuts by; give the times a unit, or count them from 0");
  }
}

bool Recovery::is_cut(const ControlPlane& plane, const Placement& placement) const {
  return outages_.is_cut(plane.paths().links(placement.path));
}

[[gnu::noinline]] void Recovery::handle_event(ControlPlane& plane) {
  const double now = next_event();
  assert(std::isfinite(now));
  downtime_.forget_departed(now);
  mask_.lift(plane.spectrum());
  outages_.advance(outages_.next());
  plane.follow_outages(outages_);
  if (keeps_cut_channels_) {
    switch_to_backups(plane, now);
  } else {
    release_and_restore(plane, now);
  }
}

void Recovery::depart(ControlPlane& plane, Slot slot) {
  const double now = plane.connections().departure(slot);
  if (!keeps_cut_channels_ || !outages_.any()) {
    plane.tear_down(slot, now);
    return;
  }
  mask_.lift(plane.spectrum());
  plane.tear_down(slot, now);
  const bool frees_a_backup = std::erase(on_backup_, plane.connections().number(slot)) > 0;
  if (frees_a_backup && plane.world().resumes) {
    switch_to_backups(plane, now);
  } else {
    mask_.apply(plane.spectrum(), outages_);
  }
}

// All that are hit let go first. Then those that are down try again, oldest first.
void Recovery::release_and_restore(ControlPlane& plane, double now) {
  const ConnectionTable& connections = plane.connections();
  for (const Slot slot : connections.live(now)) {
    if (!is_cut(plane, connections[slot])) continue;
    plane.interrupt(slot, now);
    downtime_.go_down(connections.number(slot), connections.departure(slot), now);
  }
  mask_.apply(plane.spectrum(), outages_);
  if (plane.world().protection == Protection::kRestore) {
    for (const std::int64_t number : downtime_.waiting()) {
      if (plane.restore(connections.slot_of(number), now)) downtime_.come_up(number, now);
    }
  }
  if (!plane.world().resumes) downtime_.drop_waiting();
}

bool Recovery::claim_backup(const ControlPlane& plane, std::int64_t number) {
  if (std::ranges::count(on_backup_, number) > 0) return true;
  const Placement& backup = backup_of(plane, number);
  const auto is_in_the_way = [&](std::int64_t other) {
    return overlap(plane.paths(), backup, backup_of(plane, other));
  };
  if (is_cut(plane, backup) || std::ranges::any_of(on_backup_, is_in_the_way)) return false;
  on_backup_.push_back(number);
  return true;
}

// Whoever uses a backup keeps it while it is needed and whole. The others claim theirs, oldest first.
[[gnu::noinline]] void Recovery::switch_to_backups(ControlPlane& plane, double now) {
  const ConnectionTable& connections = plane.connections();
  std::erase_if(on_backup_, [&](std::int64_t number) {
    return !is_cut(plane, connections[connections.slot_of(number)]) || is_cut(plane, backup_of(plane, number));
  });
  const bool is_protected = has_backups(plane.world().protection);
  for (const Slot slot : connections.live(now)) {
    const std::int64_t number = connections.number(slot);
    if (!is_cut(plane, connections[slot]) || (is_protected && claim_backup(plane, number))) {
      downtime_.come_up(number, now);
    } else {
      downtime_.go_down(number, connections.departure(slot), now);
    }
  }
  if (!plane.world().resumes) {
    for (const std::int64_t number : downtime_.drop_waiting()) plane.interrupt(connections.slot_of(number), now);
  }
  mask_.apply(plane.spectrum(), outages_);
}

// Whether the request holds a channel, or waits for one.
bool Recovery::is_present(const ConnectionTable& connections, Slot slot) const {
  return connections[slot].width != 0 || downtime_.is_waiting(connections.number(slot));
}

// Plays departures, failures and repairs until the last counted request has left. Returns infinity, or else the time at
// which it gave up.
double Recovery::play_to_the_end(ControlPlane& plane, double departed_until) {
  const ConnectionTable& connections = plane.connections();
  std::vector<Slot> leaving;
  for (Slot slot = 1; slot < connections.next_slot(); ++slot) {
    if (connections.departure(slot) > departed_until && is_present(connections, slot)) leaving.push_back(slot);
  }
  std::ranges::sort(leaving, {}, [&](Slot slot) { return std::pair(connections.departure(slot), slot); });
  while (!leaving.empty() && !downtime_.counts(connections.number(leaving.back()))) leaving.pop_back();

  int events = 0;
  for (const Slot slot : leaving) {
    while (next_event() < connections.departure(slot) && is_present(connections, slot)) {
      if (++events > kMostEventsAfterLastArrival) return next_event();
      handle_event(plane);
    }
    if (connections[slot].width != 0) depart(plane, slot);
  }
  return HUGE_VAL;
}

[[gnu::noinline]] DowntimeTotals Recovery::totals_to_the_end(const ControlPlane& plane, double departed_until) const {
  if (std::isinf(next_event()) && !downtime_.is_anyone_down()) return downtime_.totals();
  Recovery future = *this;
  ControlPlane future_plane = plane;
  const double end = future.play_to_the_end(future_plane, departed_until);
  if (std::isfinite(end)) {
    plane.world().notices->give(cat("some requests outlast ", kMostEventsAfterLastArrival,
                                    " failures and repairs after the last arrival, and are followed no further"));
  }
  return future.downtime_.totals_until(end, future_plane.connections());
}

}  // namespace eonsim
