// Finds out whether a launcher such as mpirun or srun started this process, and joins its MPI job if so.
#pragma once

#include "eonsim/study/cluster.h"

namespace eonsim {

// How many tasks a launcher started, this process among them; 1 without a launcher.
int launched_tasks();

// Null unless those tasks are the ranks of an MPI job.
Cluster* join_cluster();

}  // namespace eonsim
