// Gets a plan's groups of runs computed, by this process's threads and by other ranks. Rank 0 is the leader, which
// hands out the work and takes in all results; the others are its helpers.
#pragma once

#include <functional>
#include <vector>

#include "eonsim/study/cluster.h"
#include "eonsim/study/manifest.h"
#include "eonsim/study/plan.h"

namespace eonsim {

// `next` is called from many threads at once. It gives tasks of one group, or none when all are handed out.
struct Workload {
  std::function<std::vector<Task>()> next;
  Reporter report;
  bool one_at_a_time = false;  // group after group, in order; each may still use all threads
};

void compute_here(const Setup& setup, const Plan& plan, const Workload& work);

// Every rank calls this first. On rank 0 it refuses, naming the difference, unless all are about the same study.
void agree(Cluster& cluster, Manifest manifest, const std::string& folder);

// One round of work. Rank 0 deals each rank a first group. It computes too, while a thread of its own hands out
// further work on demand and takes in rows.
void compute_as_leader(const Setup& setup, const Plan& plan, const Workload& work, Cluster& cluster);
// Helps in every round, until rank 0 dismisses it.
void compute_as_helper(const Setup& setup, const Plan& plan, Cluster& cluster);
void dismiss_helpers(Cluster& cluster);

}  // namespace eonsim
