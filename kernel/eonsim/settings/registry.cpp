#include "eonsim/settings/registry.h"

#include "eonsim/requests/heuristics.h"

namespace eonsim {
namespace {

template <class Plugin>
std::vector<std::string> with_registered(std::vector<std::string> names) {
  for (const auto& entry : registered<Plugin>()) names.push_back(entry.first);
  return names;
}

}  // namespace

std::vector<std::string> heuristic_names() {
  std::vector<std::string> names;
  for (const NamedHeuristic& named : built_in_heuristics()) names.push_back(named.name);
  return with_registered<StatefulHeuristic>(with_registered<Heuristic>(names));
}

std::vector<std::string> allocator_names() { return with_registered<Allocator>({"tdrsa", "adaptive"}); }
std::vector<std::string> forecaster_names() { return with_registered<Forecaster>({"arima", "perfect"}); }

}  // namespace eonsim
