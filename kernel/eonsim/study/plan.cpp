// The parts of a plan that follow from its numbering and its flags.
#include "eonsim/study/plan.h"

namespace eonsim {

std::vector<Task> Plan::tasks_of_group(std::uint64_t number) const {
  const Range range = group(number);
  std::vector<Task> tasks;
  tasks.reserve(range.count);
  for (std::uint64_t run = range.first; run < range.first + range.count; ++run) tasks.push_back(task(run));
  return tasks;
}

// A run that fails is named by its flags, so that its user can repeat it alone.
std::string StorablePlan::failure_prefix(const Task& task) const {
  const std::vector<FlagHelp> all = flags();
  const std::vector<std::string> first = texts({});
  const std::vector<std::string> own = texts(task);
  std::string words = "the run with";
  for (std::size_t k = 0; k < all.size(); ++k) {
    const bool differs = own[k] != first[k] && !own[k].empty();
    if (differs || all[k].name == "seed") words += cat(" --", all[k].name, ' ', own[k]);
  }
  return words + " failed: ";
}

}  // namespace eonsim
