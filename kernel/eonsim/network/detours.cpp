// Finds the detours that a set of outages calls for, and writes the changes into the run's paths.
#include "eonsim/network/detours.h"

#include <algorithm>
#include <atomic>
#include <optional>
#include <utility>

#include "eonsim/network/cheapest_paths.h"

namespace eonsim {
namespace {

CheapestPaths surviving_paths(const Graph& graph, const Outages& outages, int target) {
  return {graph, target,
          [&](LinkId link) { return outages.is_cut(link) ? kUnreachable : cost_by_length(graph, link); }};
}

// A pair that never had a candidate gets no detour.
bool needs_detour(const PathSet& paths, int pair, const Outages& outages) {
  const PathRange own = paths.own_candidates(pair);
  for (std::uint32_t path = own.first; path < own.past; ++path) {
    if (!outages.is_cut(paths.links(path))) return false;
  }
  return own.size() > 0;
}

std::map<int, std::vector<LinkId>> find_detours(const Graph& graph, const PathSet& paths, const Outages& outages) {
  std::map<int, std::vector<LinkId>> detours;
  if (!outages.any()) return detours;
  for (int target = 0; target < graph.nodes(); ++target) {
    std::optional<CheapestPaths> surviving;
    for (int source = 0; source < graph.nodes(); ++source) {
      const int pair = source * graph.nodes() + target;
      if (!needs_detour(paths, pair, outages)) continue;
      if (!surviving) surviving = surviving_paths(graph, outages, target);
      std::vector<LinkId> links = surviving->from(source);
      if (!links.empty() && paths.rules().is_usable(graph, links)) detours[pair] = std::move(links);
    }
  }
  return detours;
}

}  // namespace

std::vector<std::int64_t> surviving_costs(const Graph& graph, const Outages& outages, int target) {
  return surviving_paths(graph, outages, target).cost_of_node();
}

std::vector<int> Detours::update(const Graph& graph, const Outages& outages) {
  std::map<int, std::vector<LinkId>> needed = find_detours(graph, *paths_, outages);
  std::vector<int> changed;
  for (const auto& [pair, links] : detour_of_pair_) {
    if (needed.contains(pair)) continue;
    writable_paths().end_detour(pair);
    changed.push_back(pair);
  }
  for (const auto& [pair, links] : needed) {
    const auto present = detour_of_pair_.find(pair);
    if (present != detour_of_pair_.end() && present->second == links) continue;
    writable_paths().begin_detour(graph, pair, links);
    changed.push_back(pair);
  }
  detour_of_pair_ = std::move(needed);
  std::ranges::sort(changed);
  return changed;
}

PathSet& Detours::writable_paths() {
  if (own_copy_ == nullptr || paths_.use_count() > 1) {
    const auto copy = std::make_shared<PathSet>(*paths_);
    own_copy_ = copy.get();
    paths_ = copy;
  }
  // A fork on another thread may only just have let go of the paths. Its reads must come before our writes.
  std::atomic_thread_fence(std::memory_order_acquire);
  return *own_copy_;
}

}  // namespace eonsim
