#include "eonsim/formats/tables/routes.h"

#include <absl/strings/str_split.h>

#include <algorithm>
#include <set>

#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

using Route = std::vector<LinkId>;

class RouteCollector {
 public:
  RouteCollector(const std::string& file, const Graph& graph) : file_(file), graph_(graph) {}

  void add(const std::vector<int>& nodes, std::optional<double> rank, std::optional<double> km, std::int64_t line) {
    if (nodes.size() < 2) refuse_at(file_, line, "a route needs at least two nodes");
    if (std::set(nodes.begin(), nodes.end()).size() < nodes.size())
      refuse_at(file_, line, "the route visits a node twice");
    auto& listed = ranked_[nodes[0] * graph_.nodes() + nodes.back()];
    const Route route = links_of(nodes, km, listed, line);
    if (!listed.emplace(rank.value_or(static_cast<double>(listed.size())), route).second)
      refuse_at(file_, line, "the pair already has a route of this rank");
  }

  RouteTable finish(Reading& reading) {
    if (ranked_.empty()) refuse_at(file_, 1, "the file lists no routes");
    const int nodes = graph_.nodes();
    RouteTable table;
    for (const auto& [pair, listed] : ranked_) {
      const int opposite = pair % nodes * nodes + pair / nodes;
      for (const auto& [rank, route] : listed) {
        table[pair].push_back(route);
        if (ranked_.contains(opposite)) continue;
        for (LinkId& link : table[opposite].emplace_back(route.rbegin(), route.rend())) link ^= 1U;
      }
    }
    reading.count(file_, std::int64_t{nodes} * (nodes - 1) - std::ssize(table),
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
        for (const LinkId link : links) longer.emplace_back(metres + graph_.metres(link), route).second.push_back(link);
      }
      std::ranges::sort(longer);
      longer.resize(std::min(longer.size(), kMostChoices));
      choices = std::move(longer);
    }
    const auto misfit = [&](const std::pair<std::int64_t, Route>& choice) {
      const bool known = std::ranges::any_of(listed, [&](const auto& entry) { return entry.second == choice.second; });
      return std::pair(km && std::abs(*km * 1000 - static_cast<double>(choice.first)) > 1, known);
    };
    return std::ranges::min(choices, {}, misfit).second;
  }

  const std::string& file_;
  const Graph& graph_;
  std::map<int, std::map<double, Route>> ranked_;
};

std::vector<int> nodes_of(std::string_view text, const NodeNames& names, const CsvReader& csv) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  std::optional<std::string> unknown;
  for (const char* mark : {" > ", "->", ">", "→", ";", ",", " - ", "-", " "}) {
    const std::vector<std::string> parts = absl::StrSplit(std::string(text), mark, absl::SkipWhitespace());
    std::vector<int> nodes;
    for (const std::string& part : parts) {
      const std::string_view name = trim(part);
      const bool quoted = name.size() > 2 && name[0] == '\'' && name.back() == '\'';
      nodes.push_back(names.find(quoted ? name.substr(1, name.size() - 2) : name));
      if (nodes.back() < 0 && parts.size() > 1 && !unknown) unknown = name;
    }
    if (nodes.size() > 1 && std::ranges::min(nodes) >= 0) return nodes;
  }
  refuse_at(csv.file(), csv.line(),
            unknown ? unknown_node(*unknown) : cat(quote(text), " is not a route, such as A > B > C"));
}

void read_route_rows(Records& records, const NodeNames& names, RouteCollector& routes) {
  enum : std::uint8_t { kNodes, kFrom, kTo, kRank, kKm };
  // What 'eonsim paths' prints beside the route follows from it, and is passed over without a notice.
  CsvReader csv(records, "routes",
                {{{"nodes", "path", "route"}},
                 from_field().optional(),
                 to_field().optional(),
                 {{"rank", "k"}, nullptr, false, true},
                 {{"km"}, nullptr, false, true},
                 {{"hops"}, nullptr, false},
                 {{"gbps"}, nullptr, false},
                 {{"regenerators"}, nullptr, false}});
  csv.need_header();
  const auto number = [&](int field) {
    return csv.has_column(field) ? std::optional(csv.number(field)) : std::nullopt;
  };
  while (csv.next()) {
    const std::vector<int> nodes = nodes_of(csv.text(kNodes), names, csv);
    if (csv.has_column(kFrom) && csv.node(kFrom, names) != nodes[0])
      csv.refuse_value(kFrom, "is not where the route begins");
    if (csv.has_column(kTo) && csv.node(kTo, names) != nodes.back())
      csv.refuse_value(kTo, "is not where the route ends");
    routes.add(nodes, number(kRank), number(kKm), csv.line());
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
                     Reading& reading) {
  const NodeNames names(graph.network());
  const std::vector<Tree>& pairs = child_of(file, root, "routes").children;
  const NodePositions positions(graph.network());
  const bool by_position = counts_positions(pairs, names, graph.nodes());
  if (by_position) {
    reading.note(file, "its nodes are taken by their positions from 0, in ", positions.order());
  } else if (names.find("0") < 0 && names.find("1") >= 0) {
    reading.note(file, "no route has a node 0, so its numbers are taken as the nodes' names");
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

RouteTable read_routes(Lines lines, Reading& reading, const Graph& graph) {
  const std::string file = lines.name();
  const std::string text = lines.rest();
  RouteCollector routes(file, graph);
  if (detect_syntax(text) == Syntax::kJson) {
    read_route_tree(file, parse_json(file, text), graph, routes, reading);
  } else {
    Records records(Lines::of_text(file, text), reading);
    read_route_rows(records, NodeNames(graph.network()), routes);
  }
  return routes.finish(reading);
}

}  // namespace eonsim
