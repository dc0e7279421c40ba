// Paths around failures.
#pragma once

#include <span>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/network/paths.h"

namespace eonsim {

// The cost from each node to the target over links that are not cut, or kUnreachable.
std::vector<std::int64_t> surviving_costs(const Graph& graph, const Outages& outages, int target);

// For each pair whose candidates are all cut, the shortest path that is not, if a format works on it.
RouteTable find_detours(const Graph& graph, const PathSet& paths, const Outages& outages);

// Whether the paths share a link, in either direction.
bool share_link(std::span<const LinkId> one, std::span<const LinkId> other);

// The two paths without a common link that are shortest together, by Suurballe's method; or none. The
// shorter one comes first.
std::vector<std::vector<LinkId>> disjoint_pair(const Graph& graph, int from, int to);

}  // namespace eonsim
