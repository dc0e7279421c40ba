// A pair's candidates are the user's routes or else Yen's shortest paths, to which protection may add a disjoint pair.
#include "eonsim/network/candidates.h"

#include <algorithm>

#include "eonsim/network/disjoint_paths.h"
#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"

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
  constexpr int kSampledSources = 32;
  const int stride = 1 + nodes / kSampledSources;
  std::int64_t total = 0;
  for (int source = 0; source < nodes; source += stride) {
    std::vector<int> hops(nodes, -1);
    std::vector<int> queue = {source};
    hops[source] = 0;
    for (std::size_t k = 0; k < queue.size(); ++k) {
      for (const int next : neighbours[queue[k]]) {
        if (hops[next] >= 0) continue;
        hops[next] = hops[queue[k]] + 1;
        total += hops[next];
        queue.push_back(next);
      }
    }
  }
  return total * stride;
}

std::vector<std::span<const LinkId>> last_paths(const PathList& list, int count) {
  std::vector<std::span<const LinkId>> paths;
  std::span<const LinkId> earlier = list.links;
  for (int k = 1; k <= count; ++k) {
    const std::size_t hops = list.hops_of_path[list.hops_of_path.size() - k];
    paths.push_back(earlier.last(hops));
    earlier = earlier.first(earlier.size() - hops);
  }
  return paths;
}

bool has_disjoint_pair(const std::vector<std::span<const LinkId>>& paths) {
  for (std::size_t one = 0; one < paths.size(); ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      if (!share_link(paths[one], paths[other])) return true;
    }
  }
  return false;
}

}  // namespace

// Noise may differ between a link's two directions. A shared spectrum goes by that of the direction that holds it.
FormatRule::Rating CandidateRules::rate(const Graph& graph, std::span<const LinkId> links) const {
  if (!shared_spectrum || noise_of_link.empty()) return format_rule().rate(graph, links);
  std::vector<LinkId> held(links.begin(), links.end());
  for (LinkId& link : held) link = spectrum_link(link, shared_spectrum);
  return format_rule().rate(graph, held);
}

bool CandidateRules::is_usable(const Graph& graph, std::span<const LinkId> links) const {
  const FormatRule::Rating rating = rate(graph, links);
  return rating.format >= 0 && !(no_regenerators && rating.regenerators > 0);
}

void PathList::add(std::span<const LinkId> path) {
  links.insert(links.end(), path.begin(), path.end());
  hops_of_path.push_back(path.size());
}

CandidateSearch::CandidateSearch(const Graph& graph, const CandidateRules& rules, int target)
    : graph_(&graph), rules_(&rules), target_(target) {
  if (!rules.routes) shortest_.emplace(graph, target, rules.order, rules.format_rule());
}

int CandidateSearch::find(int source, PathList& found) {
  if (shortest_) {
    const int count = shortest_->find(source, rules_->count, found.links, found.hops_of_path);
    return rules_->needs_disjoint_pair && count > 0 ? count + add_disjoint_pair(source, count, found) : count;
  }
  const auto routes = rules_->routes->find(source * graph_->nodes() + target_);
  if (routes == rules_->routes->end()) return 0;
  const int count = std::min(static_cast<int>(routes->second.size()), rules_->count);
  for (const std::vector<LinkId>& route : std::span(routes->second).first(count)) found.add(route);
  return count;
}

// The pair's paths are the last `count` of the list. Returns how many it adds.
int CandidateSearch::add_disjoint_pair(int source, int count, PathList& found) const {
  const std::vector<std::span<const LinkId>> present = last_paths(found, count);
  if (has_disjoint_pair(present)) return 0;
  std::vector<std::vector<LinkId>> added = disjoint_pair(*graph_, source, target_);
  std::erase_if(added, [&](const std::vector<LinkId>& path) {
    return std::ranges::any_of(present, [&](std::span<const LinkId> other) { return std::ranges::equal(path, other); });
  });
  for (const std::vector<LinkId>& path : added) found.add(path);
  return static_cast<int>(added.size());
}

void check_hop_count(std::int64_t hops) {
  if (hops <= kMaxAllHops) return;
  refuse_flag("paths", "the candidate paths would have about ", hops, " hops in all, and the limit is ", kMaxAllHops,
              "; reduce --paths or the number of nodes");
}

void check_path_count(const Network& network, int lambda) {
  const std::int64_t pairs = std::ssize(network.nodes) * std::ssize(network.nodes);
  if (pairs * lambda > kMaxAllPaths) {
    refuse_flag("paths", "nodes² × λ is ", pairs * lambda, ", and the limit is ", kMaxAllPaths, "; reduce --paths to ",
                kMaxAllPaths / pairs, " or less");
  }
  check_hop_count(estimate_hops(network) * lambda);
}

}  // namespace eonsim
