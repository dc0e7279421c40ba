// What failures cost the requests that count: the sums behind `dropped` and `availability`.
#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/requests/recovery/recovery.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/support/error.h"
#include "eonsim/support/notices.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// A holding time that stands for "permanent" would otherwise keep random cuts coming for ever.
constexpr int kMostChangesAfterLastArrival = 100'000;

// Drawn times differ a little from seed to seed, and their notices should not.
std::string about(double hours) { return exact(*to_number<double>(cat(std::setprecision(2), hours))); }

}  // namespace

void Survival::count_from_here(const RequestRun& run) {
  first_counted_ = run.number();
  counted_since_ = run.time();
  totals_ = {};
}

Survival::Totals Survival::totals_at(const RequestRun& run, double now) const {
  Totals sums = totals_;
  for (const std::uint32_t stay : run.live_stays(now)) {
    if (run.agenda_.number(stay) >= first_counted_) sums.asked_time -= run.agenda_.departures[stay] - now;
  }
  for (const auto& [number, down] : down_) {
    if (number < first_counted_ || down.departure <= now) continue;
    sums.down_time -= down.departure - now;
    const bool was_among_the_live = holds_ && !down.dropped;
    if (!was_among_the_live) sums.asked_time -= down.departure - now;
  }
  return sums;
}

Survival::Totals Survival::totals_so_far(const RequestRun& run) const { return totals_at(run, run.time()); }

// Whether the request has a light-path, or waits for one.
bool Survival::is_live(const RequestRun& run, std::uint32_t stay) const {
  if (run.stay(stay).width != 0) return true;
  const auto down = down_.find(run.agenda_.number(stay));
  return down != down_.end() && !down->second.dropped;
}

// Plays departures, failures and repairs until the last counted request has left. Returns how far it came.
double Survival::play_out(RequestRun& run) {
  std::vector<std::uint32_t> leaving;
  for (std::uint32_t stay = 1; stay < run.agenda_.first_new + run.position_; ++stay) {
    const bool has_left = !run.finished() && run.agenda_.departures[stay] <= run.time();
    if (!has_left && is_live(run, stay)) leaving.push_back(stay);
  }
  std::ranges::sort(leaving, {}, [&](std::uint32_t stay) { return std::pair(run.agenda_.departures[stay], stay); });
  while (!leaving.empty() && run.agenda_.number(leaving.back()) < first_counted_) leaving.pop_back();

  int changes = 0;
  for (const std::uint32_t stay : leaving) {
    while (next() < run.agenda_.departures[stay] && is_live(run, stay)) {
      if (++changes > kMostChangesAfterLastArrival) return next();
      handle_events(run);
    }
    if (run.stay(stay).width != 0) depart(run, stay);
  }
  return std::numeric_limits<double>::infinity();
}

Survival::Totals Survival::totals_to_the_end(const RequestRun& run) const {
  if (std::isinf(next()) && down_.empty()) return totals_;
  RequestRun fork = run;
  Survival& own = *fork.survival_;
  const double end = own.play_out(fork);
  if (std::isfinite(end)) {
    run.world().notices->give(cat("some requests outlast ", kMostChangesAfterLastArrival,
                                  " failures and repairs after the last arrival, and are followed no further"));
  }
  return own.totals_at(fork, end);
}

void Survival::note_missed_outages(const RequestRun& run) const {
  const RequestWorld& world = run.world();
  const double first = counted_since_ / per_hour_;
  const double last = run.time() / per_hour_;
  const bool is_drawn = !world.open_replay;
  int before = 0;
  int after = 0;
  int in_part = 0;
  for (const Outage& outage : world.failures->script) {
    const bool starts_early = outage.start > 0 && outage.start < first;
    const bool ends_late = std::isfinite(outage.end) && outage.end > last;
    if (outage.end <= first) {
      ++before;
    } else if (outage.start > last) {
      ++after;
    } else if (is_drawn && (starts_early || ends_late)) {
      ++in_part;
    }
  }
  if (before + after + in_part == 0) return;

  // One request comes in each unit of a drawn run's time.
  const auto hour_of = [&](std::int64_t number) { return about(static_cast<double>(number) / per_hour_); };
  const std::string span = is_drawn ? cat("from about hour ", hour_of(first_counted_), " to ", hour_of(run.number()),
                                          " (--warm-up, --requests)")
                                    : cat("from hour ", exact(first), " to ", exact(last));
  for (const auto& [count, what] :
       {std::pair(before, "end before"), {after, "start after"}, {in_part, "reach outside"}}) {
    if (count > 0)
      world.notices->give(
          cat("--failures: the counted requests arrive ", span, "; outages that ", what, " that: ", count));
  }
}

}  // namespace eonsim
