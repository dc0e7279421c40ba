#include <algorithm>
#include <mutex>

#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/support/parallel.h"
#include "experiments/experiments.h"
#include "report/map.h"

namespace eonsim {
namespace {

struct Failure {
  std::string name;
  Outage outage;
};

std::vector<Failure> failures_of(const std::string& kind, const FlowWorld& world, int start, int end) {
  const Network& network = world.graph->network();
  std::vector<Failure> all;
  for (int row = 0; kind == "link" && row < std::ssize(network.links); ++row) {
    const Link& link = network.links[row];
    all.push_back(
        {cat(network.nodes[link.from].name, " - ", network.nodes[link.to].name), {1.0 * start, 1.0 * end, {row}}});
  }
  for (int node = 0; kind != "link" && node < world.graph->nodes(); ++node) {
    if (kind == "dc" && !world.roles.is_dc[node]) continue;
    all.push_back({network.nodes[node].name, node_outage(*world.graph, node, start, end)});
    if (kind == "dc") all.back().outage.links.clear();
  }
  return all;
}

// By policy, failure and seed. All failures of a policy and seed are forks of one history.
std::vector<std::vector<Values>> play(const FlowGrid& grid, const ExecutionContext& execution,
                                      const std::vector<Failure>& failures) {
  std::vector losses(grid.settings(), std::vector(failures.size(), Values(grid.seeds())));
  const auto histories = static_cast<int>(grid.runs());
  std::mutex mutex;
  std::uint64_t done = 0;
  if (execution.progress) execution.progress(0, histories * failures.size());
  parallel_for(histories, [&](int history) {
    const std::uint64_t policy = history / grid.seeds();
    const std::uint64_t seed = history % grid.seeds();
    FlowRun trunk = make_run(execution.setup, grid.scenario({policy, seed}));
    trunk.advance(static_cast<int>(failures[0].outage.start) - 1);
    parallel_for(static_cast<int>(failures.size()), [&](int k) {
      FlowRun fork = trunk;
      fork.inject_failure(failures[k].outage);
      fork.advance(static_cast<int>(failures[k].outage.end) - 1);
      losses[policy][k][seed] = fork.metrics().outage_unserved;
      const std::lock_guard lock(mutex);
      if (execution.progress) execution.progress(++done, histories * failures.size());
      if (execution.worked) execution.worked(1);
    });
  });
  return losses;
}

// A row has no loss if there was no traffic while its failure lasted.
double loss_in(const Cells& row) { return row[2].number() != nullptr ? *row[2].number() : 0; }

Section outages_of(const Experiment& experiment, const std::string& kind, const std::string& policies) {
  const Arguments& arguments = experiment.session.arguments();
  refuse_conflicts(Features()
                       .add(Feature::kOutagesCommand, arguments.command->name == "outages")
                       .add(Feature::kFailures, arguments.has("failures") || arguments.has("failure-rate")));
  GridSpec spec = experiment.spec({{"policy", policies}});
  std::erase_if(spec.flags, [](const auto& flag) { return flag.first.starts_with("failure"); });
  const FlowGrid grid(spec);
  grid.check(experiment.execution.setup);
  const FlowWorld world = make_world(experiment.execution.setup, grid.scenario({0, 0}));
  const int start = arguments.number("start", world.iterations() / 2 + 1, 1, world.iterations());
  const int left = world.iterations() + 1 - start;
  const int duration = arguments.number("duration", std::min(300, left), 1, left);
  const std::vector<Failure> failures = failures_of(kind, world, start, start + duration);
  const auto losses = play(grid, experiment.execution, failures);

  Table table = {
      "outages-" + kind,
      {plain("failure"), plain("policy"), percent("outage_unserved", "lost %"), percent("outage_unserved_ci", "±")}};
  Section section = section_of(cat("Outages of each ", kind == "dc" ? "DC" : kind), grid);
  std::vector<std::string> means;
  for (std::uint64_t policy = 0; policy < grid.settings(); ++policy) {
    const std::string name = grid.scenario({policy, 0}).policy;
    Values of_seed(grid.seeds());
    const auto first = std::ssize(table.rows);
    MapHeat heat = {"lost, %"};
    for (std::size_t k = 0; k < failures.size(); ++k) {
      const Estimate lost = without_false_interval(estimate_of(losses[policy][k]), &Metrics::outage_unserved);
      table.rows.push_back({failures[k].name, name, lost.mean, lost.ci});
      (kind == "link" ? heat.of_link[failures[k].outage.links[0]] : heat.of_node[failures[k].outage.node]) =
          100 * loss_in(table.rows.back());
      for (std::size_t seed = 0; seed < of_seed.size(); ++seed)
        of_seed[seed] += losses[policy][k][seed] / static_cast<double>(failures.size());
    }
    std::stable_sort(table.rows.begin() + first, table.rows.end(),
                     [](const Cells& a, const Cells& b) { return loss_in(a) > loss_in(b); });
    means.push_back(
        cat(name, ' ', plus_minus(without_false_interval(estimate_of(of_seed), &Metrics::outage_unserved)), " %"));
    Figure& figure = section.figures.emplace_back(map_figure(world.graph->network(), nullptr, &heat));
    figure.name = cat(table.name, '-', policy + 1);
    figure.caption = cat("The share of all traffic that is lost while each ", kind == "dc" ? "DC" : kind,
                         " is down, under the policy ", name, '.');
  }
  section.notes = {cat("Each fails alone, for ", duration, " iterations from ", start,
                       ". The mean loss over all of them: ", join(means, ", "),
                       ". It includes what the healthy network loses then.")};
  section.settings.insert({{"start", std::to_string(start)}, {"duration", std::to_string(duration)}});
  section.tables = {table};
  return section;
}

void run_outages(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.has("plot")) picture_format(arguments.text("plot"), "plot");
  const Section section = outages_of({session, session.execution()},
                                     word_flag("kind", arguments.text("kind", "link"), {"link", "node", "dc"}), "none");
  present(session, section);
  if (arguments.has("plot")) draw_to_file(section.figures[0], arguments.text("plot"));
}

}  // namespace

Section link_outages_section(const Experiment& experiment) { return outages_of(experiment, "link", "none"); }

Section dc_outages_section(const Experiment& experiment) {
  return outages_of(experiment, "dc", "none,lookahead,resilient");
}

Command outages_command() {
  std::vector<FlagHelp> settings = scenario_flags({{"policy", "none; a list"}});
  return {"outages",
          "Fail each link, node or DC in turn, and rank them by the traffic lost",
          "outages --kind dc --policy none,resilient --service-weight 30 --paths 5 --plot outages.svg",
          {{"kind", "link|node|dc", "what fails", "link"},
           {"start", "ITERATION", "when it fails", "the middle of the run", Kind::kNumber},
           {"duration", "ITERATIONS", "how long it stays down", "300, or what is left", Kind::kNumber},
           {"plot", "FILE", "draw the first policy's map as .svg, .pdf or .png", "none", Kind::kFile},
           replications_flag(),
           {"out", "DIR", "folder for the table and each policy's map; runs are not stored", "none", Kind::kFile}},
          settings,
          run_outages};
}

}  // namespace eonsim
