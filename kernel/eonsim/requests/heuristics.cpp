#include "eonsim/requests/heuristics.h"

#include <algorithm>
#include <optional>
#include <vector>

namespace eonsim {
namespace {

// The first path that has a channel, and on it the one that kFit picks.
template <auto kFit>
class FirstPath final : public Heuristic {
 public:
  [[gnu::flatten]] std::optional<Channel> place(const Request& request) const override {
    const Routes& routes = request;
    for (int path = 0; path < request.paths(); ++path) {
      // Copying the optional whole would stall on the stores that made it.
      if (auto fit = (routes.*kFit)(path, request.needs(path))) return Channel{path, fit->first, fit->width};
    }
    return std::nullopt;
  }
};

// The lowest first slice on any path; the earlier path wins a tie.
class LowestSlice final : public Heuristic {
 public:
  [[gnu::flatten]] std::optional<Channel> place(const Request& request) const override {
    std::optional<Channel> lowest;
    for (int path = 0; path < request.paths(); ++path) {
      const auto channel = request.first_fit(path, request.needs(path));
      if (channel && (!lowest || channel->first < lowest->first)) lowest = channel;
    }
    return lowest;
  }
};

}  // namespace

std::span<const NamedHeuristic> built_in_heuristics() {
  static const std::vector<NamedHeuristic> all = {{"first-fit", std::make_shared<FirstPath<&Routes::first_fit>>()},
                                                  {"lowest-slice", std::make_shared<LowestSlice>()},
                                                  {"best-fit", std::make_shared<FirstPath<&Routes::best_fit>>()},
                                                  {"last-fit", std::make_shared<FirstPath<&Routes::last_fit>>()}};
  return all;
}

bool is_built_in(const Heuristic* heuristic) {
  return std::ranges::any_of(built_in_heuristics(),
                             [&](const NamedHeuristic& named) { return named.heuristic.get() == heuristic; });
}

}  // namespace eonsim
