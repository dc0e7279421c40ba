// Launchers are recognised by their environment variables. MPI itself is in a module that is loaded only under a
// launcher, so that other runs do not need it installed.
#include "cli/launcher.h"

#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

int count_in(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr ? to_number<int>(value).value_or(1) : 1;
}

int mpi_ranks() {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return count_in("OMPI_COMM_WORLD_SIZE");
  const int pmix_ranks = std::getenv("PMIX_RANK") != nullptr ? count_in("SLURM_STEP_NUM_TASKS") : 1;
  return std::max(count_in("PMI_SIZE"), pmix_ranks);
}

// The module lies beside the program in a build folder, and among the libraries once installed. A user's own program
// gets the bare name, which the loader finds by the run path.
std::filesystem::path mpi_module_path() {
  constexpr const char* kName = "eonsim-mpi.so";
  const std::filesystem::path here = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  std::filesystem::path path = kName;
  for (const auto& folder : {here / EONSIM_BIN_TO_LIB / "eonsim", here}) {
    if (std::filesystem::exists(folder / kName)) path = folder / kName;
  }
  return path;
}

}  // namespace

int launched_tasks() { return mpi_ranks() > 1 ? mpi_ranks() : count_in("SLURM_STEP_NUM_TASKS"); }

Cluster* join_cluster() {
  if (mpi_ranks() < 2) return nullptr;
  const std::filesystem::path path = mpi_module_path();
  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  if (module == nullptr)
    fail("cannot load MPI (", dlerror(), "); install libopenmpi-dev and build again, or use --shard with --no-mpi");
  const auto join_job = reinterpret_cast<Cluster* (*)()>(dlsym(module, "eonsim_join_cluster"));
  if (join_job == nullptr) fail(path.string(), " is not the MPI module of this eonsim; build or install eonsim again");
  Cluster* cluster = join_job();
  if (cluster == nullptr) fail("this MPI lacks MPI_THREAD_SERIALIZED; use --shard instead");
  if (cluster->size() < 2) {
    fail(
        "the launcher is not that of the MPI that eonsim was built with, so each rank would do all the work; use that "
        "MPI's, or --shard with --no-mpi");
  }
  return cluster;
}

}  // namespace eonsim
