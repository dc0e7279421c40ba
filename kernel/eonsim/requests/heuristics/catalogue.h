#pragma once

#include <memory>
#include <span>
#include <string>

#include "eonsim/plugins.h"

namespace eonsim {

struct NamedHeuristic {
  std::string name;
  std::shared_ptr<const Heuristic> heuristic;
};

// The built-in ways to place a request, first-fit first.
std::span<const NamedHeuristic> built_in_heuristics();
bool is_built_in(const Heuristic* heuristic);

}  // namespace eonsim
