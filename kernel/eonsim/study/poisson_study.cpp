#include "eonsim/study/poisson_study.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "eonsim/formats/networks/networks.h"
#include "eonsim/requests/poisson.h"
#include "eonsim/study/store.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

constexpr std::int64_t kLargestRound = 10'000;  // replications of one load

// How many replications a load gets in the next round. It depends on results alone, so a resumed study repeats it.
std::int64_t more_replications(const PoissonPlan& plan, const PoissonPoint& point) {
  const std::int64_t done = point.blocking.count();
  if (done < plan.replications) return std::min(plan.replications - done, kLargestRound);
  if (!plan.precision || point.within(*plan.precision)) return 0;
  const Estimate now = point.blocking.estimate();
  const double excess = now.mean > 0 && now.ci ? std::pow(*now.ci / now.mean / *plan.precision, 2) - 1 : 1;
  const double wanted = 2 + static_cast<double>(done) * std::clamp(excess, 0.0, 1.0);
  const double allowed = (plan.max_requests - point.requests) / static_cast<double>(plan.scenario.requests);
  return static_cast<std::int64_t>(std::clamp(std::min(wanted, allowed), 0.0, double{kLargestRound}));
}

std::vector<std::string> input_files(const PoissonScenario& scenario) {
  std::vector<std::string> files = {is_built_in(scenario.network) ? "" : scenario.network, scenario.cities,
                                    scenario.modulations};
  std::erase(files, "");
  return files;
}

}  // namespace

PoissonScenario PoissonPlan::run(double erlang, std::uint64_t replication) const {
  PoissonScenario one = scenario;
  one.erlang = erlang;
  one.seed += replication;
  return with_defaults(std::move(one));
}

Flags PoissonPlan::description() const {
  Flags flags;
  for (const auto& setting : poisson_settings()) {
    if (!setting.later || setting.get(scenario) != setting.get({})) flags[setting.name] = setting.get(run(loads[0], 0));
  }
  flags["erlang"].clear();
  for (const double load : loads) flags["erlang"] += (flags["erlang"].empty() ? "" : ",") + exact(load);
  if (!scenario.warm_up && run(std::ranges::min(loads), 0).warm_up != run(std::ranges::max(loads), 0).warm_up)
    flags["warm-up"].clear();
  flags["replications"] = std::to_string(replications);
  flags["precision"] = precision ? exact(*precision) : "";
  flags["max-requests"] = precision ? exact(max_requests) : "";
  return flags;
}

bool PoissonPoint::within(double precision) const {
  const Estimate now = blocking.estimate();
  // Fewer replications can agree by luck, and stop the study with an interval that is too narrow.
  return blocking.count() >= 5 && now.mean > 0 && now.ci <= precision * now.mean;
}

std::vector<PoissonPoint> run_poisson(const PoissonPlan& plan, const Venue& venue) {
  const PoissonScenario first = plan.run(plan.loads[0], 0);
  venue.inputs.check(first);
  const RowFormat<PoissonScenario, PoissonMetrics> format(poisson_settings(), poisson_columns(), plan.description());
  std::optional<Store> store;
  std::map<std::uint64_t, PoissonMetrics> stored;
  if (!venue.folder.empty()) {
    store.emplace(
        venue.folder,
        format.manifest(venue.command, plan.description(), venue.inputs.checksums(input_files(first)), kMaxRuns),
        venue.inputs.notifier());
    store->read([&](const StoredRow& row) { stored[row.run] = format.parse(row); });
  }
  const auto paths = venue.inputs.paths(first);
  std::vector<PoissonPoint> points(plan.loads.size());
  std::mutex mutex;

  for (std::uint64_t start = 0, done = 0;; start = done) {
    std::vector<std::pair<std::size_t, std::int64_t>> round;  // load and replication
    for (std::size_t load = 0; load < points.size(); ++load) {
      points[load].erlang = plan.loads[load];
      const std::int64_t more = more_replications(plan, points[load]);
      for (std::int64_t k = 0; k < more; ++k) round.emplace_back(load, points[load].blocking.count() + k);
    }
    if (round.empty()) break;
    std::vector<PoissonMetrics> results(round.size());
    if (venue.progress) venue.progress(done, start + round.size());
    parallel_for(static_cast<int>(round.size()), [&](int k) {
      const std::uint64_t run = start + k;
      const PoissonScenario scenario = plan.run(plan.loads[round[k].first], round[k].second);
      const bool known = stored.contains(run);
      results[k] = known ? stored.at(run) : simulate_poisson(scenario, *paths, venue.inputs.kernels());
      const std::lock_guard lock(mutex);
      if (store && !known) {
        std::string line;
        format.append_line(line, run, scenario, results[k]);
        store->append({&run, 1}, line);
      }
      ++done;
      if (venue.progress) venue.progress(done, start + round.size());
    });
    for (std::size_t k = 0; k < round.size(); ++k) {
      PoissonPoint& point = points[round[k].first];
      point.blocking.add(results[k].blocking);
      point.bandwidth_blocking.add(results[k].bandwidth_blocking);
      point.spectrum_use.add(results[k].spectrum_use);
      point.requests += static_cast<double>(first.requests);
      point.seconds += results[k].seconds;
    }
  }
  if (store) store->finish();
  return points;
}

}  // namespace eonsim
