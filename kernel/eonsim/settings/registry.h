#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "eonsim/plugins.h"

namespace eonsim {

// The algorithms of one kind that a program has added by name. It adds them before it runs anything.
template <class Plugin>
std::map<std::string, std::shared_ptr<const Plugin>>& registered() {
  static std::map<std::string, std::shared_ptr<const Plugin>> all;
  return all;
}

// Null for any other name.
template <class Plugin>
std::shared_ptr<const Plugin> find_registered(const std::string& name) {
  const auto found = registered<Plugin>().find(name);
  return found != registered<Plugin>().end() ? found->second : nullptr;
}

// What --heuristic, --allocator and --forecast accept, the built-in names first. Policies have their catalogue.
std::vector<std::string> heuristic_names();
std::vector<std::string> allocator_names();
std::vector<std::string> forecaster_names();

}  // namespace eonsim
