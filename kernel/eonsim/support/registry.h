// The process's tables of named plug-ins, one for each kind. They are safe to use from any thread and after a fork().
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/support/fork.h"

namespace eonsim {

// The algorithms of one kind that a program has added by name. Python adds and removes some while other threads run.
template <class Plugin>
class Registry {
 public:
  static void add(const std::string& name, std::shared_ptr<const Plugin> plugin) {
    const std::lock_guard lock(mutex());
    all().insert({name, std::move(plugin)});
  }

  static std::shared_ptr<const Plugin> remove(const std::string& name) {
    const std::lock_guard lock(mutex());
    auto entry = all().extract(name);
    return entry ? std::move(entry.mapped()) : nullptr;
  }

  // Null if no plug-in has this name.
  static std::shared_ptr<const Plugin> find(const std::string& name) {
    const std::lock_guard lock(mutex());
    const auto found = all().find(name);
    return found != all().end() ? found->second : nullptr;
  }

  // The names in `before`, followed by the plug-ins' names in sorted order.
  static std::vector<std::string> names(std::vector<std::string> before = {}) {
    const std::lock_guard lock(mutex());
    for (const auto& entry : all()) before.push_back(entry.first);
    return before;
  }

 private:
  static auto& all() {
    static std::map<std::string, std::shared_ptr<const Plugin>> plugins;
    return plugins;
  }

  static std::mutex& mutex() { return fork_safe_mutex(&all()); }
};

}  // namespace eonsim
