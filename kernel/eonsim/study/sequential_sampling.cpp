// The replications for a precision are estimated from the interval so far. If a search ends on a load whose blocking is
// not precise enough, it starts again from that load with more seeds.
#include "eonsim/study/sequential_sampling.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace eonsim {
namespace {

// How many replications a point gets in the next round.
std::int64_t more_replications(const RequestSummary& point, std::int64_t least, const StoppingRule& stopping) {
  constexpr auto kMostPerRound = static_cast<std::int64_t>(RequestGrid::kSeedsPerBlock);
  constexpr double kSpareReplications = 2;
  const std::int64_t done = static_cast<std::int64_t>(point.runs());
  if (done < least) return std::min(least - done, kMostPerRound);
  if (!stopping.precision || is_precise(point, *stopping.precision)) return 0;

  // An interval narrows as the root of the runs. That estimate is rough, so it may at most double them.
  const Estimate now = point.estimate(&PoissonMetrics::blocking);
  const double growth = now.mean > 0 && now.ci ? std::pow(*now.ci / now.mean / *stopping.precision, 2) - 1 : 1;
  const double wanted = kSpareReplications + static_cast<double>(done) * std::clamp(growth, 0.0, 1.0);
  const double allowed =
      (stopping.most_requests() - point.sum(&PoissonMetrics::requests)) / static_cast<double>(point.scenario.requests);
  return static_cast<std::int64_t>(std::clamp(std::min(wanted, allowed), 0.0, double{kMostPerRound}));
}

}  // namespace

bool is_precise(const RequestSummary& point, double precision) {
  // Fewer replications can agree by luck, and stop the study with an interval that is too narrow.
  constexpr std::size_t kLeastRuns = 5;
  const Estimate blocking = point.estimate(&PoissonMetrics::blocking);
  return point.runs() >= kLeastRuns && blocking.mean > 0 && blocking.ci && *blocking.ci <= precision * blocking.mean;
}

SequentialSampling::SequentialSampling(const RequestGrid& grid, std::uint64_t setting, const StoppingRule& stopping)
    : grid_(&grid),
      stopping_(&stopping),
      setting_(setting),
      seeds_(static_cast<std::int64_t>(grid.seeds())),
      point_(grid.scenario({.setting = setting, .seed = 0})) {
  if (!stopping.blocking) return;
  search_.emplace(*stopping.blocking, point_.scenario.erlang);
  constexpr double kLeastBlockedRequests = 10;
  const double expected =
      *stopping.blocking * static_cast<double>(seeds_) * static_cast<double>(point_.scenario.requests);
  if (expected < kLeastBlockedRequests)
    refuse_flag("target-blocking", "only about ", expected,
                " requests of all replications would be blocked; raise --requests");
}

void SequentialSampling::append_next_tasks(std::vector<Task>& tasks) {
  if (search_ && !has_found_load_ && static_cast<std::int64_t>(point_.runs()) >= seeds_) advance_search();
  if (has_found_load_) return;
  // A search applies the precision only to the load that it ends on.
  const std::int64_t more = more_replications(point_, seeds_, search_ ? StoppingRule() : *stopping_);
  for (std::int64_t k = 0; k < more; ++k)
    tasks.push_back({.setting = setting_, .seed = point_.runs() + k, .load = point_.scenario.erlang});
}

void SequentialSampling::advance_search() {
  assert(search_ && !has_found_load_);
  search_->tell(point_.estimate(&PoissonMetrics::blocking).mean);
  const double load = point_.scenario.erlang;
  point_of_load_.insert_or_assign(load, std::move(point_));
  if (search_->is_done()) {
    point_ = point_of_load_.at(search_->load());
    const Estimate blocking = point_.estimate(&PoissonMetrics::blocking);
    if (blocking.ci) point_.erlang_ci = search_->load_interval(*blocking.ci);
    const std::int64_t more = more_replications(point_, seeds_, *stopping_);
    if (more == 0) {
      has_found_load_ = true;
      point_of_load_.clear();
      return;
    }
    seeds_ += more;
    search_.emplace(*stopping_->blocking, search_->load());
  }
  point_ = RequestSummary(grid_->scenario_of({.setting = setting_, .load = search_->load()}));
}

}  // namespace eonsim
