// The tables of both models' results. Stored folders rely on their order, so a new column goes at the end.
#include "eonsim/settings/columns.h"

#include <algorithm>
#include <cmath>

#include "eonsim/settings/registry.h"
#include "eonsim/settings/settings.h"

namespace eonsim {

bool turns_columns_on(const Flags& flags, const std::string& name) {
  if (!flags.contains(name)) return false;
  const std::string& text = flags.at(name);
  if (name == "allocator") return std::ranges::any_of(split(lower(text), ','), allocator_preempts);
  return text != "none" && lower(text) != "reach" && lower(text) != "false";
}

std::span<const Column<Metrics>> metric_columns() {
  static constexpr Column<Metrics> kColumns[] = {
      {"bbp", &Metrics::bbp,
       "the paper's blocking: the mean over iterations of the rejected share of the increases in traffic"},
      {"unserved", &Metrics::unserved, "the share of all traffic that is not carried"},
      {"blocked_pairs", &Metrics::blocked_pairs,
       "of all pairs and iterations with traffic, the share in which some was rejected"},
      {"relocations", &Metrics::relocations, "the clients that were moved"},
      {"seconds", &Metrics::seconds, "the time of the run, without building paths"},
      {"carried_gbps", &Metrics::carried_gbps, "the mean traffic carried, in Gb/s"},
      {"setups", &Metrics::setups, "light-paths set up in an iteration"},
      {"moves", &Metrics::moves, "light-paths replaced in an iteration"},
      {"resizes", &Metrics::resizes, "light-paths resized in place in an iteration"},
      {"transponders", &Metrics::transponders, "the mean number in use"},
      {"regenerators", &Metrics::regenerators, "the mean number in use; each serves one transponder"},
      {"forecasts", &Metrics::forecasts, "the series that were forecast"},
      {"fallbacks", &Metrics::fallbacks, "the forecasts that gave way to a simpler model"},
      {"gsnr_db", &Metrics::gsnr_db, "the mean signal-to-noise ratio of the light-paths at the run's end", "physics"},
      {"outage_unserved", &Metrics::outage_unserved, "the share of traffic that is not carried while something is down",
       "failures failure-rate"},
      {"preemptions", &Metrics::preemptions,
       "light-paths displaced in an iteration, which interrupts their traffic; only with an allocator that pre-empts",
       "allocator", /*is_after_1_1=*/true},
      {"unserved_bound", &Metrics::unserved_bound,
       "no allocator has a lower `unserved`; under a policy, not with any relocation either", "bound",
       /*is_after_1_1=*/true}};
  return kColumns;
}

std::span<const Column<PoissonMetrics>> poisson_columns() {
  constexpr const char* kFailing = "failures failure-rate protection";
  static constexpr Column<PoissonMetrics> kColumns[] = {
      {"blocking", &PoissonMetrics::blocking, "the share of requests that were never carried"},
      {"bandwidth_blocking", &PoissonMetrics::bandwidth_blocking, "that share, with each request weighted by its size"},
      {"spectrum_use", &PoissonMetrics::spectrum_use, "the share of slices that an arrival finds occupied"},
      {"seconds", &PoissonMetrics::seconds, "the time of the run, without building paths"},
      {"no_path", &PoissonMetrics::no_path,
       "the share of all requests that had no candidate path that is not cut and on which they fit one band; with "
       "backups, no two that are disjoint"},
      {"full_link", &PoissonMetrics::full_link,
       "the share that found, on every candidate, a link with no gap wide enough, or no room for a backup"},
      {"fragmented", &PoissonMetrics::fragmented,
       "the share that found room on each link of a candidate, but not at the same slices"},
      {"poor_signal", &PoissonMetrics::poor_signal, "the share that was lost to noise"},
      {"declined", &PoissonMetrics::declined,
       "the share that had a free channel, which your own heuristic did not take"},
      {"regenerators", &PoissonMetrics::regenerators, "the mean number in use; each serves one transponder"},
      {"counted", &PoissonMetrics::requests, "the requests after the warm-up"},
      {"gsnr_db", &PoissonMetrics::gsnr_db,
       "the mean signal-to-noise ratio of the carried requests, as they were admitted", "physics"},
      {"dropped", &PoissonMetrics::dropped, "the share of the counted, carried requests that a failure ended",
       kFailing},
      {"availability", &PoissonMetrics::availability,
       "the share of their holding times that those requests were up; a dropped one is down for the rest of its time",
       kFailing},
      {"overbuild", &PoissonMetrics::overbuild,
       "the slices of backups over those of working paths, on all links, as arrivals find them", kFailing},
      {"blocking_bound", &PoissonMetrics::blocking_bound, "no algorithm has a lower `blocking` on the same requests",
       "bound", /*is_after_1_1=*/true}};
  return kColumns;
}

std::optional<double> without_events(double Metrics::* metric) {
  for (const auto loss : {&Metrics::bbp, &Metrics::unserved, &Metrics::blocked_pairs, &Metrics::outage_unserved,
                          &Metrics::unserved_bound}) {
    if (metric == loss) return 0;
  }
  return std::nullopt;
}

std::optional<double> without_events(double PoissonMetrics::* metric) {
  using M = PoissonMetrics;
  for (const auto loss : {&M::blocking, &M::bandwidth_blocking, &M::no_path, &M::full_link, &M::fragmented,
                          &M::poor_signal, &M::declined, &M::dropped, &M::blocking_bound}) {
    if (metric == loss) return 0;
  }
  if (metric == &M::availability) return 1;
  return std::nullopt;
}

Metrics for_table(Metrics metrics, const Scenario& scenario) {
  if (physics_of(scenario) == Physics::kReach) metrics.gsnr_db = NAN;
  if (!has_failures(scenario)) metrics.outage_unserved = NAN;
  if (!scenario.bound) metrics.unserved_bound = NAN;
  return metrics;
}

PoissonMetrics for_table(PoissonMetrics metrics, const PoissonScenario& scenario) {
  if (physics_of(scenario) == Physics::kReach) metrics.gsnr_db = NAN;
  if (!has_failures(scenario) && protection_of(scenario) == Protection::kNone) metrics.availability = 1;
  if (!scenario.bound) metrics.blocking_bound = NAN;
  return metrics;
}

}  // namespace eonsim
