// Counts the outages that lie before, after or partly outside the counted requests, and gives a notice for each kind.
#include "eonsim/requests/recovery/missed_outages.h"

#include <cmath>
#include <iomanip>
#include <string>

#include "eonsim/support/error.h"
#include "eonsim/support/notices.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

std::string describe_span(const RequestWorld& world, const CountedSpan& counted) {
  if (world.is_replayed())
    return cat("from hour ", exact(counted.first_time / world.per_hour), " to ",
               exact(counted.last_time / world.per_hour));
  // Drawn times differ a little from seed to seed, and their notices should not. On average, one request comes in each
  // unit of the run's time.
  const auto rough_hour = [&](std::int64_t number) {
    return exact(*to_number<double>(cat(std::setprecision(2), static_cast<double>(number) / world.per_hour)));
  };
  return cat("from about hour ", rough_hour(counted.first), " to ", rough_hour(counted.past),
             " (--warm-up, --requests)");
}

}  // namespace

[[gnu::cold]] void note_missed_outages(const RequestWorld& world, const CountedSpan& counted) {
  const double first_hour = counted.first_time / world.per_hour;
  const double last_hour = counted.last_time / world.per_hour;
  int before = 0;
  int after = 0;
  int in_part = 0;
  for (const Outage& outage : world.failures->script) {
    const bool starts_early = outage.start > 0 && outage.start < first_hour;
    const bool ends_late = std::isfinite(outage.end) && outage.end > last_hour;
    if (outage.end <= first_hour) {
      ++before;
    } else if (outage.start > last_hour) {
      ++after;
    } else if (!world.is_replayed() && (starts_early || ends_late)) {
      ++in_part;
    }
  }
  const auto note = [&](int count, const char* how) {
    if (count == 0) return;
    world.notices->give(cat("--failures: the counted requests arrive ", describe_span(world, counted),
                            "; outages that ", how, " that: ", count));
  };
  note(before, "end before");
  note(after, "start after");
  note(in_part, "reach outside");
}

}  // namespace eonsim
