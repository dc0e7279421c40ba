// Paths that no single cut can break together, which is what protection needs.
#pragma once

#include <span>
#include <vector>

#include "eonsim/network/graph.h"

namespace eonsim {

// Whether the paths share a link, in either direction.
bool share_link(std::span<const LinkId> one, std::span<const LinkId> other);

// The two paths without a common link that are shortest together, with the shorter one first. There may be none.
std::vector<std::vector<LinkId>> disjoint_pair(const Graph& graph, int from, int to);

}  // namespace eonsim
