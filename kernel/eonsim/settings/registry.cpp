// The lists are made anew on each call, since a program may add a plug-in at any time.
#include "eonsim/settings/registry.h"

#include "eonsim/requests/heuristics/catalogue.h"
#include "eonsim/settings/choices.h"

namespace eonsim {

std::vector<std::string> heuristic_names() {
  std::vector<std::string> names;
  for (const NamedHeuristic& named : built_in_heuristics()) names.push_back(named.name);
  return Registry<StatefulHeuristic>::names(Registry<Heuristic>::names(names));
}

std::vector<std::string> allocator_names() {
  std::vector<std::string> built_in = allocator_words();
  std::erase_if(built_in, [](const std::string& word) { return Registry<Allocator>::find(word) != nullptr; });
  return Registry<Allocator>::names(built_in);
}

bool allocator_preempts(const std::string& name) {
  const auto plug_in = Registry<Allocator>::find(name);
  return plug_in ? plug_in->preempts() : allocator_kind_of(name) == AllocatorKind::kPreemptive;
}

std::vector<std::string> forecaster_names() { return Registry<Forecaster>::names(forecast_words()); }

}  // namespace eonsim
