// What both kernels of mscl know of the routes before a run. It never changes, so forks share it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "eonsim/requests/heuristics/routebook.h"
#include "eonsim/requests/world.h"

namespace eonsim {

struct MsclTables {
  // The kernel needs `bytes_per_route` for each run.
  MsclTables(const RequestWorld& world, int widest, std::size_t bytes_per_route);

  // For the candidates from this path on, or null if that is a detour.
  const int* routes_within_from(std::uint32_t path) const {
    return path < routes_within.size() ? &routes_within[path] : nullptr;
  }

  int widest;  // of the windows that count
  Routebook book;
  std::vector<int> routes_within;   // for each path but the detours: the pairs whose route is a part of it
  std::vector<int> capacity = {0};  // the windows in a gap of each width
};

}  // namespace eonsim
