// The simple heuristics, and the list of all. Apart from lowest-slice, which must try every candidate and so has a
// vector kernel, they use only the public interface of a Request, as a plug-in would.
#include "eonsim/requests/heuristics/catalogue.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "eonsim/requests/heuristics/adaptive.h"
#include "eonsim/requests/heuristics/mscl.h"
#include "eonsim/requests/request_access.h"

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

using FirstFit = FirstPath<&Routes::first_fit>;

// The lowest first slice on any path; the earlier path wins a tie.
class LowestSlice final : public CopyableHeuristic<LowestSlice> {
 public:
  explicit LowestSlice(const RequestWorld& world) : kernels_(world.candidate_kernels()) {}
  static std::unique_ptr<StatefulHeuristic> make(const RequestWorld& world) {
    return std::make_unique<LowestSlice>(world);
  }

  [[gnu::flatten]] std::optional<Channel> place(const Request& request) override {
    return channel_of(kernels_.lowest_slice(RequestAccess::candidates(request)));
  }

 private:
  CandidateKernels kernels_;
};

// On the first path with room, the lowest gap of exactly the width, or else first-fit.
class ExactFit final : public Heuristic {
 public:
  std::optional<Channel> place(const Request& request) const override {
    const auto fit = FirstFit().place(request);
    if (!fit) return fit;
    for (const Gap gap : request.gaps(fit->path)) {
      if (gap.width == fit->width) return Channel{fit->path, gap.first, gap.width};
    }
    return fit;
  }
};

// On the first path with room, any free channel, all alike.
class RandomFit final : public Heuristic {
 public:
  std::optional<Channel> place(const Request& request) const override {
    auto fit = FirstFit().place(request);
    if (!fit) return fit;
    const FreeSlices gaps = request.gaps(fit->path);
    const auto channels_in = [&](Gap gap) { return std::max(0, gap.width - fit->width + 1); };
    int channels = 0;
    for (const Gap gap : gaps) channels += channels_in(gap);
    int drawn = static_cast<int>(request.random() * channels);
    for (const Gap gap : gaps) {
      fit->first = gap.first + drawn;
      drawn -= channels_in(gap);
      if (drawn < 0) break;
    }
    return fit;
  }
};

}  // namespace

std::span<const NamedHeuristic> built_in_heuristics() {
  static const std::vector<NamedHeuristic> all = {
      {.name = "first-fit", .heuristic = std::make_shared<FirstFit>(), .kind = HeuristicKind::kFirstFit},
      {.name = "lowest-slice", .make = LowestSlice::make},
      {.name = "best-fit", .heuristic = std::make_shared<FirstPath<&Routes::best_fit>>()},
      {.name = "last-fit", .heuristic = std::make_shared<FirstPath<&Routes::last_fit>>()},
      {.name = "exact-fit", .heuristic = std::make_shared<ExactFit>()},
      {.name = "random-fit", .heuristic = std::make_shared<RandomFit>()},
      {.name = "mscl", .make = make_mscl, .needs_widest_request = true},
      {.name = "adaptive", .make = make_adaptive_heuristic},
      {.name = "repack", .heuristic = std::make_shared<FirstFit>(), .kind = HeuristicKind::kRepack}};
  return all;
}

const NamedHeuristic* built_in_heuristic(const std::string& name) {
  const auto found = std::ranges::find(built_in_heuristics(), name, &NamedHeuristic::name);
  return found != built_in_heuristics().end() ? &*found : nullptr;
}

}  // namespace eonsim
