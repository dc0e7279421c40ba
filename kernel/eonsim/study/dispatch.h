// Getting groups of runs computed, by this process's threads and by other ranks.
#pragma once

#include <functional>
#include <span>

#include "eonsim/study/cluster.h"
#include "eonsim/study/grid.h"
#include "eonsim/study/inputs.h"
#include "eonsim/study/manifest.h"

namespace eonsim {

struct Row {
  std::uint64_t run;
  Metrics metrics;
};

// Both are called from many threads at once. `next` gives runs of one group, or none when all are handed out.
struct Workload {
  std::function<std::vector<std::uint64_t>()> next;
  std::function<void(std::span<const Row>)> accept;
};

void compute_here(const Inputs& inputs, const Grid& grid, const Workload& work);

// Every rank calls this first. On rank 0 it refuses, naming the difference, unless all are about the same study.
void agree(Cluster& cluster, Manifest manifest, const std::string& folder);

// Rank 0 deals each other rank a first group. It computes too, while a thread of its own hands out further work on
// demand and takes in rows.
void compute_as_leader(const Inputs& inputs, const Grid& grid, const Workload& work, Cluster& cluster);
void compute_as_helper(const Inputs& inputs, const Grid& grid, Cluster& cluster);

}  // namespace eonsim
