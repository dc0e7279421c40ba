#include "eonsim/network/paths.h"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "eonsim/network/detours.h"
#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/parallel.h"

namespace eonsim {
namespace {

// The fewest hops between all pairs, added up, from a sample of sources.
std::int64_t estimate_hops(const Network& network) {
  const int nodes = static_cast<int>(network.nodes.size());
  std::vector<std::vector<int>> neighbours(nodes);
  for (const Link& link : network.links) {
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
  }
  const int stride = 1 + nodes / 32;
  std::int64_t total = 0;
  for (int source = 0; source < nodes; source += stride) {
    std::vector<int> hops(nodes, -1);
    std::vector<int> queue = {source};
    hops[source] = 0;
    for (std::size_t k = 0; k < queue.size(); ++k) {
      for (const int next : neighbours[queue[k]]) {
        if (hops[next] >= 0) continue;
        total += hops[next] = hops[queue[k]] + 1;
        queue.push_back(next);
      }
    }
  }
  return total * stride;
}

void check_hops(std::int64_t hops) {
  if (hops <= kMaxAllHops) return;
  refuse_flag("paths", "the candidate paths would have about ", hops, " hops in all, and the limit is ", kMaxAllHops,
              "; reduce --paths or the number of nodes");
}

}  // namespace

void check_path_count(const Network& network, int lambda) {
  const std::int64_t pairs = std::ssize(network.nodes) * std::ssize(network.nodes);
  if (pairs * lambda > kMaxAllPaths) {
    refuse_flag("paths", "nodes² × λ is ", pairs * lambda, ", and the limit is ", kMaxAllPaths, "; reduce --paths to ",
                kMaxAllPaths / pairs, " or less");
  }
  check_hops(estimate_hops(network) * lambda);
}

PathSet::PathSet(const Graph& graph, int lambda, std::vector<Modulation> table, const PathRules& rules)
    : nodes(graph.nodes()),
      directed_links(graph.links()),
      lambda(lambda),
      formats(std::move(table)),
      first_path_of_pair(nodes * nodes + 1),
      rules_(rules),
      noise_of_link_(rules.noise_of_link.begin(), rules.noise_of_link.end()) {
  rules_.routes = nullptr;
  rules_.noise_of_link = {};
  rules.routes != nullptr ? take(*rules.routes) : find_shortest(graph);
  if (rules.disjoint && rules.routes == nullptr) add_disjoint_pairs(graph);
  if (rules.shared_spectrum) {
    for (LinkId& link : link_of_hop) link &= ~1U;
  }
  if (rules.transparent || !noise_of_link_.empty()) drop_opaque(graph);
  make_room();
  parallel_for(nodes, [&](int source) {
    describe(graph, source * nodes, (source + 1) * nodes);
    if (!sharers_of_hop.empty()) find_sharers(source);
  });
}

void PathSet::make_room() {
  const std::size_t paths = first_path_of_pair.back();
  metres_of_path.resize(paths);
  format_of_path.resize(paths);
  regenerators_of_path.resize(paths);
  signature_of_path.resize(rules_.disjoint ? paths : 0);
  gsnr_of_path.resize(noise_of_link_.empty() ? 0 : paths);
  if (rules_.for_requests) {
    rows_of_path.resize(is_large() ? 0 : paths + 1);  // the loop reads one ahead
  } else {
    sharers_of_hop.resize(is_large() ? link_of_hop.size() : 0);
    short_paths.resize(is_large() ? 0 : paths);
    link_masks.resize(paths * mask_words());
  }
}

RouteTable PathSet::table() const {
  RouteTable all;
  for (int pair = 0; pair < nodes * nodes; ++pair) {
    for (std::uint32_t path = first_path_of_pair[pair]; path < first_path_of_pair[pair + 1]; ++path)
      all[pair].emplace_back(links(path).begin(), links(path).end());
  }
  return all;
}

PathSet PathSet::with_routes(const Graph& graph, const RouteTable& replacements) const {
  RouteTable all = table();
  for (const auto& [pair, routes] : replacements) all[pair] = routes;
  PathRules rules = rules_;
  rules.routes = &all;
  rules.noise_of_link = noise_of_link_;
  return {graph, lambda, formats, rules};
}

int PathSet::add_stand_in(const Graph& graph, int pair, std::span<const LinkId> route) {
  const int added = nodes * nodes + static_cast<int>(stood_in_for_.size());
  stood_in_for_.push_back(pair);
  for (const LinkId link : route) link_of_hop.push_back(rules_.shared_spectrum ? link & ~1U : link);
  first_hop_of_path.push_back(link_of_hop.size());
  first_path_of_pair.push_back(first_path_of_pair.back() + 1);
  make_room();
  describe(graph, added, added + 1);
  return added;
}

bool PathSet::is_usable(const Graph& graph, std::span<const LinkId> route) const {
  std::vector<LinkId> rated(route.begin(), route.end());
  for (LinkId& link : rated) link &= rules_.shared_spectrum ? ~1U : ~0U;
  return works(graph, rated);
}

bool PathSet::works(const Graph& graph, std::span<const LinkId> held) const {
  const auto rating = format_rule().rate(graph, held);
  return rating.format >= 0 && (!rules_.transparent || rating.regenerators == 0);
}

void PathSet::add_disjoint_pairs(const Graph& graph) {
  RouteTable all = table();
  for (auto& [pair, routes] : all) {
    const auto has_partner = [&own = routes](const auto& one) {
      return !std::ranges::all_of(own, [&](const auto& other) { return share_link(one, other); });
    };
    if (std::ranges::any_of(routes, has_partner)) continue;
    for (const auto& route : disjoint_pair(graph, pair / nodes, pair % nodes)) {
      if (std::ranges::count(routes, route) == 0) routes.push_back(route);
    }
    lambda = std::max(lambda, static_cast<int>(routes.size()));
  }
  std::ranges::fill(first_path_of_pair, 0);
  link_of_hop.clear();
  take(all);
}

void PathSet::find_shortest(const Graph& graph) {
  std::vector<std::vector<LinkId>> links_to(nodes);
  std::vector<std::vector<std::uint16_t>> hops_to(nodes);
  std::atomic<std::int64_t> all_hops = 0;
  parallel_for(nodes, [&](int target) {
    Yen yen(graph, target, rules_.order, format_rule());
    for (int source = 0; source < nodes; ++source) {
      first_path_of_pair[source * nodes + target + 1] = yen.find(source, lambda, links_to[target], hops_to[target]);
    }
    links_to[target].shrink_to_fit();
    check_hops(all_hops += std::ssize(links_to[target]));
  });

  // The search ran by target; the arrays run by source.
  std::partial_sum(first_path_of_pair.begin(), first_path_of_pair.end(), first_path_of_pair.begin());
  const std::size_t paths = first_path_of_pair.back();
  first_hop_of_path.reserve(paths + 1);
  first_hop_of_path.push_back(0);
  link_of_hop.reserve(all_hops);
  std::vector<std::size_t> next_path(nodes);
  std::vector<std::size_t> next_link(nodes);
  for (int pair = 0; pair < nodes * nodes; ++pair) {
    const int target = pair % nodes;
    for (int k = 0; k < count(pair); ++k) {
      const int hops = hops_to[target][next_path[target]++];
      const LinkId* first = &links_to[target][next_link[target]];
      link_of_hop.insert(link_of_hop.end(), first, first + hops);
      next_link[target] += hops;
      first_hop_of_path.push_back(link_of_hop.size());
    }
  }
}

void PathSet::take(const RouteTable& routes) {
  first_hop_of_path = {0};
  for (const auto& [pair, listed] : routes) {
    for (const auto& route : std::span(listed).first(std::min<std::size_t>(listed.size(), lambda))) {
      link_of_hop.insert(link_of_hop.end(), route.begin(), route.end());
      first_hop_of_path.push_back(link_of_hop.size());
      ++first_path_of_pair[pair + 1];
    }
  }
  std::partial_sum(first_path_of_pair.begin(), first_path_of_pair.end(), first_path_of_pair.begin());
}

void PathSet::drop_opaque(const Graph& graph) {
  std::vector<std::uint32_t> first_path = {0};
  std::vector<std::uint32_t> first_hop = {0};
  std::vector<LinkId> kept;
  for (int pair = 0; pair < nodes * nodes; ++pair) {
    for (std::uint32_t path = first_path_of_pair[pair]; path < first_path_of_pair[pair + 1]; ++path) {
      if (!works(graph, links(path))) continue;
      kept.insert(kept.end(), links(path).begin(), links(path).end());
      first_hop.push_back(kept.size());
    }
    if (!noise_of_link_.empty() && count(pair) > 0 && first_path.back() == first_hop.size() - 1) {
      is_infeasible.resize(first_path_of_pair.size());
      is_infeasible[pair] = true;
    }
    first_path.push_back(first_hop.size() - 1);
  }
  first_path_of_pair = std::move(first_path);
  first_hop_of_path = std::move(first_hop);
  link_of_hop = std::move(kept);
}

void PathSet::describe(const Graph& graph, int first_pair, int past_pair) {
  const FormatRule rule = format_rule();
  for (std::uint32_t path = first_path_of_pair[first_pair]; path < first_path_of_pair[past_pair]; ++path) {
    const FormatRule::Rating rating = rule.rate(graph, links(path));
    metres_of_path[path] = rating.metres;
    format_of_path[path] = rules_.for_requests ? rule.most_demanding(rating) : rating.format;
    regenerators_of_path[path] = rating.regenerators;
    if (!gsnr_of_path.empty()) gsnr_of_path[path] = static_cast<float>(rating.gsnr_db);
    for (const LinkId link : links(path).first(rules_.disjoint ? links(path).size() : 0))
      signature_of_path[path] |= std::uint64_t{1} << link / 2 % 64;
    if (!short_paths.empty()) shorten(path);
    if (!rows_of_path.empty()) list_rows(path);
  }
}

void PathSet::list_rows(std::uint32_t path) {
  const auto all = links(path);
  RowsOfPath& rows = rows_of_path[path] = {
      {}, regenerators_of_path[path], static_cast<std::uint16_t>(all.size()), format_of_path[path]};
  for (std::size_t hop = 0; hop < RowsOfPath::kHops; ++hop)
    rows.eightfold_links[hop] = 8 * all[std::min(hop, all.size() - 1)];
}

void PathSet::shorten(std::uint32_t path) {
  const auto all = links(path);
  ShortPath& brief = short_paths[path] = {{}, format_of_path[path], all.size() <= ShortPath::kHops};
  for (std::size_t hop = 0; hop < ShortPath::kHops; ++hop) brief.links[hop] = all[std::min(hop, all.size() - 1)];
  for (const LinkId link : all) link_masks[std::size_t{path} * mask_words() + link / 32] |= 1U << link % 32;
}

void PathSet::find_sharers(int source) {
  std::vector<std::uint32_t> crossing(directed_links);
  for (int pair = source * nodes; pair < (source + 1) * nodes; ++pair) {
    for (std::uint32_t block = first_path_of_pair[pair]; block < first_path_of_pair[pair + 1]; block += kBlock) {
      const std::uint32_t end = std::min(block + kBlock, first_path_of_pair[pair + 1]);
      for (std::uint32_t path = block; path < end; ++path) {
        for (const LinkId link : links(path)) crossing[link] |= 1U << (path - block);
      }
      const std::uint32_t first_hop = first_hop_of_path[block];
      const std::uint32_t end_hop = first_hop_of_path[end];
      for (auto hop = first_hop; hop < end_hop; ++hop) sharers_of_hop[hop] = crossing[link_of_hop[hop]];
      for (auto hop = first_hop; hop < end_hop; ++hop) crossing[link_of_hop[hop]] = 0;
    }
  }
}

}  // namespace eonsim
