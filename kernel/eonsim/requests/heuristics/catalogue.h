// The built-in heuristics by name. docs/internals/architecture.md says how to add one.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "eonsim/requests/world.h"

namespace eonsim {

// It has either `heuristic` or, if it keeps state or needs the world, `make`.
struct NamedHeuristic {
  std::string name;
  std::shared_ptr<const Heuristic> heuristic = nullptr;
  std::unique_ptr<StatefulHeuristic> (*make)(const RequestWorld& world) = nullptr;
  HeuristicKind kind = HeuristicKind::kOtherBuiltIn;
  bool needs_widest_request = false;  // so a replayed file is read twice
};

// The built-in ways to place a request.
std::span<const NamedHeuristic> built_in_heuristics();
// Null for any other name.
const NamedHeuristic* built_in_heuristic(const std::string& name);

}  // namespace eonsim
