// A group plays its history up to the failures' start once, and forks it for each failure.
#include "eonsim/study/outage_plan.h"

#include <absl/strings/str_format.h>

#include <cassert>

#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/study/statistics.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/parallel.h"

namespace eonsim {
namespace {

std::vector<NamedOutage> outages_of_kind(const FlowWorld& world, OutageKind kind, OutageWindow window) {
  const Network& network = world.graph->network();
  const double start = window.start;
  const double end = window.start + window.duration;
  std::vector<NamedOutage> all;
  switch (kind) {
    case OutageKind::kLink:
      for (int row = 0; row < std::ssize(network.links); ++row) {
        const Link& link = network.links[row];
        all.push_back({.name = cat(network.nodes[link.from].name, " - ", network.nodes[link.to].name),
                       .outage = {.start = start, .end = end, .links = {row}}});
      }
      break;
    case OutageKind::kNode:
      for (int node = 0; node < world.graph->nodes(); ++node)
        all.push_back({.name = network.nodes[node].name, .outage = node_outage(*world.graph, node, start, end)});
      break;
    case OutageKind::kDc:
      for (const int dc : world.roles.dcs)
        all.push_back(
            {.name = network.nodes[dc].name, .outage = {.start = start, .end = end, .links = {}, .node = dc}});
      break;
  }
  return all;
}

// The name changes with any setting or input of the plan.
std::string folder_of_runs(const OutagePlan& plan, const Setup& setup) {
  plan.check(setup);
  const Flags description = plan.description();
  std::uint64_t checksum = 0;
  for (const auto& entries : {description, setup.files()->checksums(plan.input_files())}) {
    for (const auto& [name, text] : entries) checksum = crc64(cat(name, '=', text, '\n'), checksum);
  }
  return absl::StrFormat("runs/outages-%s-%016x", description.at("failure"), checksum);
}

// `by_failure` has each failure's loss on each seed.
OutageLosses summarise_losses(std::span<const Values> by_failure) {
  const auto estimate_loss = [](const Values& by_seed) {
    return without_false_interval(estimate_of(by_seed), &Metrics::outage_unserved);
  };
  OutageLosses losses;
  Values mean_of_seed(by_failure[0].size());
  for (const Values& by_seed : by_failure) {
    losses.of_failure.push_back(estimate_loss(by_seed));
    for (std::size_t seed = 0; seed < by_seed.size(); ++seed)
      mean_of_seed[seed] += by_seed[seed] / static_cast<double>(by_failure.size());
  }
  losses.mean = estimate_loss(mean_of_seed);
  return losses;
}

}  // namespace

OutagePlan::OutagePlan(const FlowGrid& grid, const FlowWorld& world, OutageKind kind, OutageWindow window)
    : grid_(grid), kind_(kind), window_(window), failures_(outages_of_kind(world, kind, window)) {
  assert(!failures_.empty() && window.start >= 1 && window.start + window.duration - 1 <= world.iterations());
  if (grid.runs() > kMaxRuns / failures_.size())
    refuse_flag("replications", "with ", failures_.size(), " failures there are more runs than the limit of ",
                kMaxRuns);
}

Plan::RunIndex OutagePlan::place(std::uint64_t run) const {
  const std::uint64_t group = run / failures_.size();
  const std::uint64_t policy = group / seeds();
  return {.setting = policy * failures_.size() + run % failures_.size(), .seed = group % seeds(), .group = group};
}

Task OutagePlan::task_in_grid(const Task& task) const {
  return {.setting = task.setting / failures_.size(), .seed = task.seed};
}

void OutagePlan::compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const {
  FlowRun healthy = make_run(setup, grid_.scenario_of(task_in_grid(tasks[0])));
  with_run_context(0, [&] { healthy.advance(window_.start - 1); });
  parallel_for(static_cast<int>(tasks.size()), [&](int k) {
    const double loss = with_run_context(k, [&] {
      FlowRun fork = healthy;
      fork.inject_failure(failures_[tasks[k].setting % failures_.size()].outage);
      fork.advance(window_.start + window_.duration - 1);
      return fork.metrics().outage_unserved;
    });
    const FinishedRun finished = {.task = tasks[k], .results = {loss}};
    report.done({&finished, 1});
    if (report.worked) report.worked(1);
  });
}

Flags OutagePlan::description() const {
  Flags description = grid_.description();
  description["failure"] = outage_kind_words()[static_cast<int>(kind_)];
  description["start"] = std::to_string(window_.start);
  description["duration"] = std::to_string(window_.duration);
  return description;
}

std::vector<FlagHelp> OutagePlan::flags() const {
  std::vector<FlagHelp> all = grid_.flags();
  all.push_back({.name = "failure", .unit = "NAME", .help = "the link, node or DC that fails", .default_text = ""});
  return all;
}

std::vector<std::string> OutagePlan::texts(const Task& task) const {
  std::vector<std::string> all = grid_.texts(task_in_grid(task));
  all.push_back(failures_[task.setting % failures_.size()].name);
  return all;
}

double loss_without_failure(const Setup& setup, const FlowGrid& grid, std::uint64_t policy, OutageWindow window) {
  Values by_seed(grid.seeds());
  parallel_for(static_cast<int>(grid.seeds()), [&](int seed) {
    FlowRun run = make_run(setup, grid.scenario({.setting = policy, .seed = static_cast<std::uint64_t>(seed)}));
    run.advance(window.start - 1);
    const Tally before = run.state().total;
    run.advance(window.start + window.duration - 1);
    const Tally& after = run.state().total;
    const auto flow = static_cast<double>(after.flow - before.flow);
    by_seed[seed] = flow > 0 ? static_cast<double>(after.rejected - before.rejected) / flow : 0;
  });
  return estimate_of(by_seed).mean;
}

std::vector<OutageLosses> run_outages(const OutagePlan& plan, ExecutionContext execution) {
  if (!execution.folder.empty()) execution.folder += '/' + folder_of_runs(plan, execution.setup);
  Study study(plan, execution);
  std::vector<Values> loss_of_setting(plan.settings(), Values(plan.seeds()));
  study.run_all([&](const FinishedRun& run) { loss_of_setting[run.task.setting][run.task.seed] = run.results[0]; });
  if (!study.is_leader() || execution.shard.count > 1) return {};
  std::vector<OutageLosses> of_policy;
  for (std::size_t first = 0; first < loss_of_setting.size(); first += plan.failures().size())
    of_policy.push_back(summarise_losses(std::span(loss_of_setting).subspan(first, plan.failures().size())));
  return of_policy;
}

}  // namespace eonsim
