#include "eonsim/requests/heuristics.h"

#include <optional>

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

const Heuristic& heuristic_named(std::string_view name) {
  static const FirstPath<&Routes::first_fit> first_fit;
  static const FirstPath<&Routes::best_fit> best_fit;
  static const FirstPath<&Routes::last_fit> last_fit;
  static const LowestSlice lowest_slice;
  if (name == "best-fit") return best_fit;
  if (name == "last-fit") return last_fit;
  if (name == "lowest-slice") return lowest_slice;
  return first_fit;
}

}  // namespace eonsim
