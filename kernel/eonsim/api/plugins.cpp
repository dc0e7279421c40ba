// Registers a program's plug-ins by name. A name must be new among those of its kind, and of characters that can stand
// in a flag's list of values.
#include "eonsim/api/guarded.h"
#include "eonsim/eonsim.h"
#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/settings/registry.h"

namespace eonsim {
namespace {

template <class Plugin>
void check_addition(const std::string& name, const std::shared_ptr<const Plugin>& plugin,
                    const std::vector<std::string>& taken) {
  if (!plugin) refuse("the plug-in ", quote(name), " is null");
  if (name.empty() || name[0] == '-' ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_/") != std::string::npos)
    refuse("the plug-in's name ", quote(name), " is not of small letters, digits, -, _ and /");
  if (std::ranges::count(taken, name) > 0) refuse("the plug-in's name ", quote(name), " is taken");
}

template <class Plugin>
absl::Status add_named(const std::string& name, std::shared_ptr<const Plugin> plugin,
                       const std::vector<std::string>& taken) {
  return caught([&] {
    check_addition(name, plugin, taken);
    Registry<Plugin>::add(name, std::move(plugin));
  });
}

}  // namespace

absl::Status add_plugin(const std::string& name, std::shared_ptr<const Heuristic> plugin) {
  return add_named(name, std::move(plugin), heuristic_names());
}
absl::Status add_plugin(const std::string& name, std::shared_ptr<const StatefulHeuristic> plugin) {
  return add_named(name, std::move(plugin), heuristic_names());
}
absl::Status add_plugin(const std::string& name, std::shared_ptr<const Allocator> plugin) {
  // Release 1.1 left this name free, so a plug-in may still take it, and then hides the built-in allocator.
  std::vector<std::string> taken = allocator_words();
  std::erase(taken, "preemptive");
  return add_named(name, std::move(plugin), Registry<Allocator>::names(taken));
}
absl::Status add_plugin(const std::string& name, std::shared_ptr<const Forecaster> plugin) {
  return add_named(name, std::move(plugin), forecaster_names());
}

absl::Status add_plugin(const std::string& name, std::shared_ptr<const Policy> plugin) {
  std::vector<std::string> taken = {"all"};  // in a grid, this stands for the paper's policies
  for (const NamedPolicy& policy : all_policies()) taken.push_back(policy.name);
  return add_named(name, std::move(plugin), taken);
}

}  // namespace eonsim
