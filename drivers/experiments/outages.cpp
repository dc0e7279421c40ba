// The command 'outages', and its two sections of the report: a table and a map of what each failure loses.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/study/outage_plan.h"
#include "experiments/experiments.h"
#include "report/map.h"

namespace eonsim {
namespace {

// A failure has no loss if there was no traffic while it lasted.
double loss_or_zero(const Estimate& loss) { return std::isnan(loss.mean) ? 0 : loss.mean; }

std::string noun_for(OutageKind kind) {
  return kind == OutageKind::kDc ? "DC" : outage_kind_words()[static_cast<int>(kind)];
}

OutageWindow window_of(const Arguments& arguments, int iterations) {
  constexpr int kUsualDuration = 300;
  const int start = arguments.number("start", iterations / 2 + 1, 1, iterations);
  const int left = iterations + 1 - start;
  return {.start = start, .duration = arguments.number("duration", std::min(kUsualDuration, left), 1, left)};
}

// The failures of one policy, the worst first.
void add_ranking(Table& table, const OutagePlan& plan, const std::string& policy, const OutageLosses& losses) {
  std::vector<std::size_t> ranking(plan.failures().size());
  std::iota(ranking.begin(), ranking.end(), 0);
  std::ranges::stable_sort(ranking, std::greater<>(),
                           [&](std::size_t k) { return loss_or_zero(losses.of_failure[k]); });
  for (const std::size_t k : ranking)
    table.rows.push_back({plan.failures()[k].name, policy, losses.of_failure[k].mean, losses.of_failure[k].ci});
}

Figure loss_map(const Network& network, const OutagePlan& plan, OutageKind kind, const OutageLosses& losses,
                double healthy_loss) {
  MapHeat heat = {.label = "added loss (points)"};
  for (std::size_t k = 0; k < plan.failures().size(); ++k) {
    const Outage& outage = plan.failures()[k].outage;
    const double points_added = kPercent * (loss_or_zero(losses.of_failure[k]) - healthy_loss);
    if (kind == OutageKind::kLink) {
      heat.of_link[outage.links[0]] = points_added;
    } else {
      heat.of_node[outage.node] = points_added;
    }
  }
  return map_figure(network, /*roles=*/nullptr, &heat);
}

// Returns nothing for a shard or on a rank other than 0, as those have only some of the runs.
std::optional<Section> outages_section(const Experiment& experiment, OutageKind kind, const std::string& policies) {
  // The report's other sections may have failures, and this one makes its own.
  GridSpec spec = experiment.spec({{"policy", policies}});
  spec.flags.erase("failures");
  spec.flags.erase("failure-rate");
  const FlowGrid grid(spec);
  grid.check(experiment.execution.setup);
  const FlowWorld world = make_world(experiment.execution.setup, grid.scenario({0, 0}));
  const OutageWindow window = window_of(experiment.session.arguments(), world.iterations());
  const OutagePlan plan(grid, world, kind, window);
  const std::vector<OutageLosses> losses = run_outages(plan, experiment.execution);
  if (losses.empty()) return std::nullopt;

  Table table = {
      "outages-" + outage_kind_words()[static_cast<int>(kind)],
      {plain("failure"), plain("policy"), percent("outage_unserved", "lost %"), percent("outage_unserved_ci", "±")}};
  Section section = section_of("Outages of each " + noun_for(kind), grid);
  std::vector<std::string> means;
  const bool is_drawn = !experiment.execution.folder.empty() || experiment.session.arguments().has("plot");
  for (std::size_t k = 0; k < losses.size(); ++k) {
    const std::string policy = grid.scenario({k, 0}).policy;
    add_ranking(table, plan, policy, losses[k]);
    means.push_back(cat(policy, ' ', plus_minus(losses[k].mean), " %"));
    if (!is_drawn) continue;
    const double healthy_loss = loss_without_failure(experiment.execution.setup, grid, k, window);
    Figure& figure =
        section.figures.emplace_back(loss_map(world.graph->network(), plan, kind, losses[k], healthy_loss));
    figure.name = cat(table.name, '-', k + 1);
    figure.caption =
        cat("What the failure of each ", noun_for(kind), " adds to the ", fixed(kPercent * healthy_loss, 2),
            "% of all traffic that is lost without it, under the policy ", policy, '.');
  }
  section.notes = {cat("Each fails alone, for ", window.duration, " iterations from ", window.start,
                       ". The mean loss over all of them: ", join(means, ", "),
                       ". It includes what the healthy network loses then.")};
  section.settings.insert({{"start", std::to_string(window.start)}, {"duration", std::to_string(window.duration)}});
  section.tables = {table};
  return section;
}

void run_outages_command(Session& session) {
  const Arguments& arguments = session.arguments();
  refuse_conflicts(Features({Feature::kOutagesCommand})
                       .add(Feature::kFailures, arguments.has("failures") || arguments.has("failure-rate")));
  if (arguments.has("plot")) picture_format(arguments.text("plot"), "plot");
  const WordList kinds = outage_kind_words();
  const std::string word = word_flag("kind", arguments.text("kind", kinds[0]), kinds);
  const auto kind = static_cast<OutageKind>(std::ranges::find(kinds, word) - kinds.begin());
  const ExecutionContext execution = session.cluster_execution();
  if (execution.shard.count > 1 && !arguments.has("out")) refuse_flag("shard", "it needs --out, for 'eonsim merge'");

  const std::optional<Section> section = outages_section({.session = session, .execution = execution}, kind, "none");
  if (!Session::leave_cluster(execution)) return;
  if (!section) {
    session.tell_shard_is_done();
    return;
  }
  present(session, *section);
  if (arguments.has("plot")) draw_to_file(section->figures[0], arguments.text("plot"));
}

}  // namespace

Section link_outages_section(const Experiment& experiment) {
  return outages_section(experiment, OutageKind::kLink, "none").value();
}

Section dc_outages_section(const Experiment& experiment) {
  return outages_section(experiment, OutageKind::kDc, "none,lookahead,resilient").value();
}

Command outages_command() {
  return {.name = "outages",
          .summary = "Fail each link, node or DC in turn, and rank them by the traffic lost",
          .example = "outages --kind dc --policy none,resilient --service-weight 30 --paths 5 --plot outages.svg",
          .flags = {with_default_value({"kind", join(outage_kind_words(), "|"), "what fails", "link"}),
                    without_default_value(
                        {"start", "ITERATION", "when it fails", "the middle of the run", FlagKind::kNumber}),
                    without_default_value({"duration", "ITERATIONS", "how long it stays down", "300, or what is left",
                                           FlagKind::kNumber}),
                    without_default_value(
                        {"plot", "FILE", "draw the first policy's map as .svg, .pdf or .png", "none", FlagKind::kFile}),
                    replications_flag(), out_flag(), needing_own_table(shard_flag())},
          .settings = scenario_flags({{"policy", "none; a list"}}),
          .run = run_outages_command,
          .logs_progress = true};
}

}  // namespace eonsim
