// The command 'paths'. It searches pair by pair, so that one pair of a large network comes at once.
#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "cli/session.h"
#include "commands/commands.h"
#include "eonsim/network/names.h"
#include "eonsim/setup/candidates.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/networks.h"
#include "eonsim/setup/optics.h"

namespace eonsim {
namespace {

// With any of these flags, the paths are those of 'eonsim poisson'.
std::vector<CommandFlag> request_model_flags() {
  const auto setting = [](const char* name) {
    FlagHelp flag = find_setting(poisson_settings(), name);
    flag.help = "list the paths that 'poisson' uses with this flag";
    return flag;
  };
  return {without_default_value(setting("preset")),       with_default_value(setting("bidirectional")),
          with_default_value(setting("no-regenerators")), without_default_value(setting("protection")),
          with_default_value(setting("cores")),           without_default_value(setting("coupling"))};
}

struct PathListing {
  CommonSpec spec;
  Flags settings;
};

PathListing listing_of(const Session& session) {
  const Arguments& arguments = session.arguments();
  Flags flags = session.flags();
  const std::size_t shared_flags = flags.size();
  for (const FlagHelp& flag : request_model_flags()) {
    if (arguments.has(flag.name)) flags[flag.name] = arguments.text(flag.name);
  }
  const bool for_requests = flags.size() > shared_flags;
  if (arguments.has("order")) flags["order"] = arguments.text("order");
  // Without its own flags, the request model has the same candidates as the paper's.
  const PoissonScenario scenario = with_defaults(scenario_from(poisson_settings(), flags));
  refuse_conflicts(features_of(scenario).add(Feature::kPathsCommand).add(Feature::kOrder, arguments.has("order")));
  PathListing listing = {.spec = common_spec_of(scenario), .settings = {}};
  listing.spec.candidates.for_requests = for_requests;
  for (const FlagHelp& flag : arguments.command->settings)
    listing.settings[flag.name] = find_setting(poisson_settings(), flag.name).get(scenario);
  return listing;
}

// The node that the flag names, or all nodes if it is not given.
std::vector<int> chosen_nodes(const Arguments& arguments, const Network& network, const std::string& flag) {
  if (arguments.has(flag)) return {NodeNames(network).of_flag(arguments.text(flag), flag)};
  std::vector<int> all(network.nodes.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Cells path_row(const Graph& graph, const CandidateRules& rules, int source, int rank, std::span<const LinkId> links) {
  const std::vector<Node>& nodes = graph.network().nodes;
  std::string route = nodes[source].name;
  for (const LinkId link : links) route += " > " + nodes[graph.head(link)].name;
  const FormatRule::Rating rating = rules.rate(graph, links);
  const double km = static_cast<double>(rating.metres) / 1000;
  const double gbps = rating.format >= 0 ? rules.formats[rating.format].rate / 1000.0 : 0;
  Cells row = {nodes[source].name, nodes[graph.head(links.back())].name, rank, km, links.size(), route, gbps,
               rating.regenerators};
  if (rules.format_rule().limit() == FormatLimit::kSnr) row.emplace_back(rating.gsnr_db);
  return row;
}

void run_paths(Session& session) {
  const Arguments& arguments = session.arguments();
  const Setup& setup = session.setup();
  const auto [spec, settings] = listing_of(session);
  const auto graph = get_graph(setup, spec.network());
  const std::vector<int> sources = chosen_nodes(arguments, graph->network(), "from");
  const std::vector<int> targets = chosen_nodes(arguments, graph->network(), "to");
  if (sources.size() == 1 && sources == targets) refuse_flag("to", "it names the same node as --from");
  if (sources.size() > 1 && targets.size() > 1) check_candidates(setup, spec.candidates);
  check_optics(setup, spec);
  const CandidateRules rules = candidate_rules(setup, spec.candidates);
  std::vector<CandidateSearch> searches;
  searches.reserve(targets.size());
  for (const int target : targets) searches.emplace_back(*graph, rules, target);

  Table table = {"paths",
                 {plain("from"),
                  plain("to"),
                  plain("rank"),
                  plain("km"),
                  plain("hops"),
                  plain("nodes"),
                  {"gbps", "Gb/s"},
                  plain("regenerators")}};
  if (spec.candidates.line) table.headings.push_back(with_decimals("gsnr_db", "GSNR, dB", 2));
  Printer printer(session.preamble(settings), table);
  for (const int source : sources) {
    for (CandidateSearch& search : searches) {
      PathList found;
      search.find(source, found);
      std::span<const LinkId> rest = found.links;
      int rank = 0;
      for (const std::size_t hops : found.hops_of_path) {
        const auto links = rest.first(hops);
        rest = rest.subspan(hops);
        // For the paper's model, a path on which no format works is listed with 0 Gb/s, as scripts expect.
        if (rules.for_requests && !rules.is_usable(*graph, links)) continue;
        ++rank;
        printer.add(path_row(*graph, rules, source, rank, links));
      }
    }
  }
  printer.finish();
}

}  // namespace

Command paths_command() {
  std::vector<CommandFlag> flags = {
      with_default_value({"from", "NODE", "only paths from this node", "all"}),
      with_default_value({"to", "NODE", "only paths to this node", "all"}),
      with_default_value(
          {"order", join(order_words(), "|"), "what paths are ranked by; the paper's model uses length", "length"})};
  for (const CommandFlag& flag : request_model_flags()) flags.push_back(needing_own_table(flag));
  std::vector<FlagHelp> settings = scenario_flags({}, Stage::kPaths);
  settings.push_back(scenario_setting("slices"));
  return {.name = "paths",
          .summary = "List the candidate paths, with each one's transponder rate and regenerators",
          .example = "paths --from London --to Rome --paths 3",
          .flags = flags,
          .settings = settings,
          .run = run_paths};
}

}  // namespace eonsim
