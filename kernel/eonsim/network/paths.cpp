// Builds a PathSet in two parallel passes. The first finds the candidates, target by target, as the search shares its
// work among the sources. The second works out each path's format and layouts, source by source.
#include "eonsim/network/paths.h"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "eonsim/support/parallel.h"

namespace eonsim {
namespace {

PathLayout layout_for(const Graph& graph, const CandidateRules& rules) {
  const bool is_large = graph.links() > kMostRankedLinks;
  if (rules.for_requests) return is_large ? PathLayout::kPlain : PathLayout::kRows;
  return is_large ? PathLayout::kSharers : PathLayout::kRanked;
}

}  // namespace

PathSet::PathSet(const Graph& graph, CandidateRules rules)
    : nodes(graph.nodes()),
      directed_links(graph.links()),
      lambda(rules.count),
      formats(rules.formats),
      rules_(std::move(rules)),
      layout_(layout_for(graph, rules_)) {
  collect_candidates(graph);
  resize_path_arrays();
  parallel_for(nodes, [&](int source) {
    const int first_pair = source * nodes;
    describe_paths(graph, {first_path_of_pair[first_pair], first_path_of_pair[first_pair + nodes]});
    if (layout_ == PathLayout::kSharers) {
      std::vector<std::uint32_t> scratch(directed_links);
      for (int pair = first_pair; pair < first_pair + nodes; ++pair) find_sharers(candidates(pair), scratch);
    }
  });
  if (layout_ == PathLayout::kRanked) ranked = RankedPaths(graph, *this);
}

void PathSet::collect_candidates(const Graph& graph) {
  std::vector<PathList> paths_to_target(nodes);
  std::vector<std::uint16_t> found_of_pair(pairs());
  std::atomic<std::int64_t> all_hops = 0;
  parallel_for(nodes, [&](int target) {
    CandidateSearch search(graph, rules_, target);
    PathList& found = paths_to_target[target];
    for (int source = 0; source < nodes; ++source) found_of_pair[source * nodes + target] = search.find(source, found);
    found.links.shrink_to_fit();
    check_hop_count(all_hops += std::ssize(found.links));
  });

  // The search ran by target, and the arrays run by source. So each target's list is read with a cursor of its own.
  link_of_hop.reserve(all_hops);
  first_hop_of_path.reserve(std::reduce(found_of_pair.begin(), found_of_pair.end(), std::size_t{1}));
  first_hop_of_path.push_back(0);
  first_path_of_pair.assign(pairs() + 1, 0);
  candidates_of_pair.resize(pairs());
  infeasible_of_pair.resize(pairs());
  std::vector<std::size_t> next_path(nodes);
  std::vector<std::size_t> next_link(nodes);
  const bool may_drop_paths = rules_.may_drop_paths();
  for (int pair = 0; pair < pairs(); ++pair) {
    const int target = pair % nodes;
    const PathList& found = paths_to_target[target];
    for (int k = 0; k < found_of_pair[pair]; ++k) {
      const auto links = std::span(found.links).subspan(next_link[target], found.hops_of_path[next_path[target]]);
      ++next_path[target];
      next_link[target] += links.size();
      if (!may_drop_paths || rules_.is_usable(graph, links)) append_path(links);
    }
    first_path_of_pair[pair + 1] = first_hop_of_path.size() - 1;
    candidates_of_pair[pair] = own_candidates(pair);
    const bool has_lost_all = found_of_pair[pair] > 0 && count(pair) == 0;
    infeasible_of_pair[pair] = has_lost_all && format_limit() == FormatLimit::kSnr ? 1 : 0;
    lambda = std::max<int>(lambda, found_of_pair[pair]);
  }
}

void PathSet::append_path(std::span<const LinkId> links) {
  link_of_hop.insert(link_of_hop.end(), links.begin(), links.end());
  if (rules_.shared_spectrum) {
    for (LinkId& link : std::span(link_of_hop).last(links.size())) link = spectrum_link(link, true);
  }
  first_hop_of_path.push_back(link_of_hop.size());
}

void PathSet::resize_path_arrays() {
  const std::size_t paths = first_hop_of_path.size() - 1;
  metres_of_path.resize(paths);
  format_of_path.resize(paths);
  regenerators_of_path.resize(paths);
  if (format_limit() == FormatLimit::kSnr) gsnr_of_path.resize(paths);
  if (rules_.needs_disjoint_pair) signature_of_path.resize(paths);
  switch (layout_) {
    case PathLayout::kSharers:
      sharers_of_hop.resize(link_of_hop.size());
      break;
    case PathLayout::kRows:
      rows_of_path.resize(paths + 1);  // the request loop reads one path ahead
      break;
    case PathLayout::kRanked:
    case PathLayout::kPlain:
      break;
  }
}

void PathSet::describe_paths(const Graph& graph, PathRange paths) {
  const FormatRule rule = rules_.format_rule();
  for (std::uint32_t path = paths.first; path < paths.past; ++path) {
    const FormatRule::Rating rating = rule.rate(graph, links(path));
    assert(rating.format >= 0);
    metres_of_path[path] = rating.metres;
    format_of_path[path] = rules_.for_requests ? rule.most_demanding(rating) : rating.format;
    regenerators_of_path[path] = rating.regenerators;
    if (rule.limit() == FormatLimit::kSnr) gsnr_of_path[path] = static_cast<float>(rating.gsnr_db);
    if (rules_.needs_disjoint_pair) {
      for (const LinkId link : links(path)) signature_of_path[path] |= std::uint64_t{1} << (link / 2 % kSignatureBits);
    }
    if (layout_ == PathLayout::kRows) write_rows(path);
  }
}

void PathSet::write_rows(std::uint32_t path) {
  const auto all = links(path);
  RowsOfPath& rows = rows_of_path[path];
  rows.regenerators = regenerators_of_path[path];
  rows.hops = static_cast<std::uint16_t>(all.size());
  rows.format = format_of_path[path];
  for (std::size_t hop = 0; hop < RowsOfPath::kHops; ++hop)
    rows.eightfold_links[hop] = 8 * all[std::min(hop, all.size() - 1)];
}

// `sharers_of_link` is scratch space. It is all zeros before and after.
void PathSet::find_sharers(PathRange candidates, std::vector<std::uint32_t>& sharers_of_link) {
  for (std::uint32_t block = candidates.first; block < candidates.past; block += kBlock) {
    const std::uint32_t past = std::min(block + kBlock, candidates.past);
    for (std::uint32_t path = block; path < past; ++path) {
      for (const LinkId link : links(path)) sharers_of_link[link] |= 1U << (path - block);
    }
    const std::uint32_t first_hop = first_hop_of_path[block];
    const std::uint32_t past_hop = first_hop_of_path[past];
    for (auto hop = first_hop; hop < past_hop; ++hop) sharers_of_hop[hop] = sharers_of_link[link_of_hop[hop]];
    for (auto hop = first_hop; hop < past_hop; ++hop) sharers_of_link[link_of_hop[hop]] = 0;
  }
}

int PathSet::pair_of(std::uint32_t path) const {
  if (path >= own_paths()) return pair_of_detour_[path - own_paths()];
  return static_cast<int>(std::ranges::upper_bound(first_path_of_pair, path) - first_path_of_pair.begin()) - 1;
}

PathRange PathSet::candidates_around(std::uint32_t path) const {
  return path >= own_paths() ? PathRange{path, path + 1} : own_candidates(pair_of(path));
}

void PathSet::begin_detour(const Graph& graph, int pair, const std::vector<LinkId>& links) {
  assert(!links.empty() && graph.head(links.back()) == pair % nodes);
  const auto next_path = static_cast<std::uint32_t>(first_hop_of_path.size() - 1);
  const auto [entry, is_new] = path_of_detour_.try_emplace({pair, links}, next_path);
  const PathRange detour = {entry->second, entry->second + 1};
  if (is_new) {
    pair_of_detour_.push_back(pair);
    append_path(links);
    resize_path_arrays();
    describe_paths(graph, detour);
    if (layout_ == PathLayout::kRanked) ranked.add_detour(*this, detour.first);
    if (layout_ == PathLayout::kSharers) {
      std::vector<std::uint32_t> scratch(directed_links);
      find_sharers(detour, scratch);
    }
  }
  candidates_of_pair[pair] = detour;
}

}  // namespace eonsim
