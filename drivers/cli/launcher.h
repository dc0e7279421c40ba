// What mpirun or srun has made of this process.
#pragma once

#include "eonsim/study/cluster.h"

namespace eonsim {

// How many tasks a launcher started, this process among them; 1 without a launcher.
int launched_tasks();

// Null unless those tasks are the ranks of an MPI job.
Cluster* join_cluster();

}  // namespace eonsim
