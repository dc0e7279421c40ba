// Paths around failures, for both models. A pair whose candidates are all cut gets a detour: the shortest path that
// remains, as its only candidate. A detour is added after the other paths, so a path's number never changes in a run.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/network/paths.h"

namespace eonsim {

// The cost from each node to the target over links that are not cut, or kUnreachable.
std::vector<std::int64_t> surviving_costs(const Graph& graph, const Outages& outages, int target);

// A run's paths. They are those that all runs share until the first detour, and a copy from then on. Forks share that
// copy until one of them changes it.
class Detours {
 public:
  explicit Detours(std::shared_ptr<const PathSet> paths) : paths_(std::move(paths)) {}

  // References into the paths end with the next update(), unless a copy of this pointer is kept.
  const std::shared_ptr<const PathSet>& paths() const { return paths_; }
  // Gives and takes away detours as these outages need. Returns the pairs whose candidates have changed, in order.
  std::vector<int> update(const Graph& graph, const Outages& outages);

 private:
  PathSet& writable_paths();

  std::shared_ptr<const PathSet> paths_;
  PathSet* own_copy_ = nullptr;  // what paths_ points to, once that is a copy
  std::map<int, std::vector<LinkId>> detour_of_pair_;
};

}  // namespace eonsim
