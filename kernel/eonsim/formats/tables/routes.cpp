// Both formats give a route as a list of nodes. One collector turns those into links, and orders each pair's routes by
// rank.
#include "eonsim/formats/tables/routes.h"

#include <absl/strings/str_split.h>

#include <algorithm>
#include <set>

#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

using Route = std::vector<LinkId>;

class RouteCollector {
 public:
  RouteCollector(const std::string& file, const Graph& graph) : file_(file), graph_(graph) {}

  void add(const std::vector<int>& nodes, const std::optional<double>& rank, std::optional<double> km,
           std::int64_t line) {
    if (nodes.size() < 2) refuse_at(file_, line, "a route needs at least two nodes");
    if (std::set(nodes.begin(), nodes.end()).size() < nodes.size())
      refuse_at(file_, line, "the route visits a node twice");
    auto& listed = ranked_[nodes[0] * graph_.nodes() + nodes.back()];
    const Route route = links_of(nodes, km, listed, line);
    if (!listed.emplace(rank.value_or(static_cast<double>(listed.size())), route).second)
      refuse_at(file_, line, "the pair already has a route of this rank");
  }

  RouteTable finish(ReadContext& context) {
    if (ranked_.empty()) refuse_at(file_, 1, "the file lists no routes");
    const int nodes = graph_.nodes();
    RouteTable table;
    for (const auto& [pair, listed] : ranked_) {
      const int opposite = pair % nodes * nodes + pair / nodes;
      for (const auto& [rank, route] : listed) {
        table[pair].push_back(route);
        if (ranked_.contains(opposite)) continue;
        Route back(route.rbegin(), route.rend());
        for (LinkId& link : back) link ^= 1U;  // links 2k and 2k + 1 are each other's reverse
        table[opposite].push_back(std::move(back));
      }
    }
    context.count(file_, std::int64_t{nodes} * (nodes - 1) - std::ssize(table),
                  "ordered pairs without a route, whose traffic is all lost");
    return table;
  }

 private:
  // Over parallel links, the same nodes stand for several routes: the shortest that has this length and is new.
  Route links_of(const std::vector<int>& nodes, std::optional<double> km, const std::map<double, Route>& listed,
                 std::int64_t line) const {
    constexpr std::size_t kMostChoices = 256;
    std::vector<std::pair<std::int64_t, Route>> choices(1);
    for (std::size_t hop = 1; hop < nodes.size(); ++hop) {
      const std::vector<LinkId> links = graph_.between(nodes[hop - 1], nodes[hop]);
      const auto& named = graph_.network().nodes;
      if (links.empty())
        refuse_at(file_, line, "no link joins ", quote(named[nodes[hop - 1]].name), " and ",
                  quote(named[nodes[hop]].name));
      std::vector<std::pair<std::int64_t, Route>> longer;
      for (const auto& [metres, route] : choices) {
        for (const LinkId link : links) {
          longer.emplace_back(metres + graph_.metres(link), route);
          longer.back().second.push_back(link);
        }
      }
      std::ranges::sort(longer);
      longer.resize(std::min(longer.size(), kMostChoices));
      choices = std::move(longer);
    }
    const auto misfit = [&](const std::pair<std::int64_t, Route>& choice) {
      const bool known = std::ranges::any_of(listed, [&](const auto& entry) { return entry.second == choice.second; });
      const bool has_other_length = km && std::abs(*km * 1000 - static_cast<double>(choice.first)) > 1;
      return std::pair(has_other_length, known);
    };
    return std::ranges::min(choices, {}, misfit).second;
  }

  const std::string& file_;
  const Graph& graph_;
  std::map<int, std::map<double, Route>> ranked_;
};

// Python puts the names of a list in quotes of either kind.
std::string_view without_quotes(std::string_view name) {
  const bool quoted = name.size() > 2 && (name[0] == '\'' || name[0] == '"') && name.back() == name[0];
  return quoted ? name.substr(1, name.size() - 2) : name;
}

// Empty if no usual mark parts the text into known nodes. `unknown` then holds the likeliest culprit, if there is one.
std::vector<int> split_route(std::string_view text, const NodeNames& names, std::string& unknown) {
  unknown.clear();
  for (const char* mark : {" > ", "->", ">", "→", ";", ",", " - ", "-", " "}) {
    const std::vector<std::string> parts = absl::StrSplit(std::string(text), mark, absl::SkipWhitespace());
    std::vector<int> nodes;
    for (const std::string& part : parts) {
      const std::string_view name = without_quotes(trim(part));
      nodes.push_back(names.find(name));
      if (nodes.back() < 0 && parts.size() > 1 && unknown.empty()) unknown = name;
    }
    if (nodes.size() > 1 && std::ranges::min(nodes) >= 0) return nodes;
  }
  return {};
}

std::vector<int> nodes_of(std::string_view text, const NodeNames& names, const CsvReader& csv) {
  std::string unknown;
  // The brackets may belong to the names, as in "(0, 0) > (0, 1)", so the text is first tried as it stands.
  std::vector<int> nodes = split_route(text, names, unknown);
  const bool bracketed =
      (text.starts_with('[') && text.ends_with(']')) || (text.starts_with('(') && text.ends_with(')'));
  if (nodes.empty() && bracketed) nodes = split_route(text.substr(1, text.size() - 2), names, unknown);
  if (!nodes.empty()) return nodes;
  refuse_at(csv.file(), csv.line(),
            unknown.empty() ? cat(quote(text), " is not a route, such as A > B > C") : unknown_node(unknown));
}

void read_route_rows(Records& records, const NodeNames& names, RouteCollector& routes) {
  enum : std::uint8_t { kNodes, kFrom, kTo, kRank, kKm };
  CsvReader csv(records, routes_spec());
  csv.need_header();
  while (csv.next()) {
    const std::vector<int> nodes = nodes_of(csv.text(kNodes), names, csv);
    if (csv.has_column(kFrom) && csv.node(kFrom, names) != nodes[0])
      csv.refuse_value(kFrom, "is not where the route begins");
    if (csv.has_column(kTo) && csv.node(kTo, names) != nodes.back())
      csv.refuse_value(kTo, "is not where the route ends");
    std::optional<double> rank;
    std::optional<double> km;
    if (csv.has_column(kRank)) rank = csv.number(kRank);
    if (csv.has(kKm)) km = csv.number(kKm);
    routes.add(nodes, rank, km, csv.line());
  }
}

// Flex Net Sim numbers its nodes from 0. Its numbers are positions if one of them is a position and no node's name.
bool counts_positions(const std::vector<Tree>& pairs, const NodeNames& names, int nodes) {
  return std::ranges::any_of(pairs, [&](const Tree& pair) {
    const auto is_position_only = [&](std::string_view id) {
      const int position = to_number<int>(id).value_or(-1);
      return position >= 0 && position < nodes && names.find(id) < 0;
    };
    for (const Tree* paths : pair.all("paths")) {
      for (const Tree& path : paths->children) {
        if (std::ranges::any_of(path.children, is_position_only, &Tree::text)) return true;
      }
    }
    return false;
  });
}

void read_route_tree(const std::string& file, const Tree& root, const Graph& graph, RouteCollector& routes,
                     ReadContext& context) {
  const NodeNames names(graph.network());
  const std::vector<Tree>& pairs = child_of(file, root, "routes").children;
  const NodePositions positions(graph.network());
  const bool by_position = counts_positions(pairs, names, graph.nodes());
  if (by_position) {
    context.note(file, "its nodes are taken by their positions from 0, in ", positions.order());
  } else if (names.find("0") < 0 && names.find("1") >= 0) {
    context.note(file, "no route has a node 0, so its numbers are taken as the nodes' names");
  }
  const auto node = [&](const Tree& id) {
    const int found = by_position ? to_number<int>(id.text).value_or(-1) : names.find(id.text);
    if (found < 0 || found >= graph.nodes()) refuse_at(file, id.line, unknown_node(id.text));
    return by_position ? positions.node_at(found) : found;
  };
  for (const Tree& pair : pairs) {
    for (const Tree& path : child_of(file, pair, "paths").children) {
      std::vector<int> nodes(path.children.size());
      std::ranges::transform(path.children, nodes.begin(), node);
      routes.add(nodes, std::nullopt, std::nullopt, path.line);
      if (nodes[0] != node(child_of(file, pair, "src")) || nodes.back() != node(child_of(file, pair, "dst")))
        refuse_at(file, path.line, "the route does not lead from its src to its dst");
    }
  }
}

}  // namespace

TableSpec routes_spec() {
  const Field nodes = {.names = {"nodes", "path", "route"},
                       .fallback_names = {"nodelist", "pathnodes", "nodesequence"}};
  const Field rank = {.names = {"rank", "k"}, .required = false, .numeric = true};
  const Field km = {.names = {"km"},
                    .unit = in_km,
                    .required = false,
                    .numeric = true,
                    .fallback_names = km_field().names,
                    .known_by_unit = false};
  TableSpec spec = {"routes", {nodes, from_field().optional(), to_field().optional(), rank, km}};
  // What 'eonsim paths' prints beside a route follows from it.
  for (const char* name : {"hops", "gbps", "regenerators"}) spec.fields.push_back(ignored_field(name));
  return spec;
}

RouteTable read_routes(Lines lines, ReadContext& context, const Graph& graph) {
  context.note_opening(lines);
  const std::string file = lines.name();
  const std::string text = lines.rest();
  RouteCollector routes(file, graph);
  if (detect_syntax(text) == Syntax::kJson) {
    read_route_tree(file, parse_json(file, text), graph, routes, context);
  } else {
    Records records(Lines::of_text(file, text), context);
    read_route_rows(records, NodeNames(graph.network()), routes);
  }
  return routes.finish(context);
}

}  // namespace eonsim
