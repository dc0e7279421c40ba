// Sets up the tables that mscl keeps during a run. Its work for each request is in mscl_simd.h.
#include "eonsim/requests/heuristics/mscl.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <vector>

#include "eonsim/requests/heuristics/watchlist.h"
#include "eonsim/requests/traffic/arrivals.h"
#include "eonsim/support/aligned.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

// Walks down a tree of the routes from each of the path's links.
std::vector<int> count_routes_within(const PathSet& paths, const Routebook& book) {
  absl::flat_hash_map<std::pair<int, LinkId>, int> children;
  std::vector<int> pairs_ending = {0};
  const auto add = [&](auto first, auto last, int pairs) {
    int node = 0;
    for (; first != last; ++first) {
      node = children.try_emplace(std::pair(node, *first), pairs_ending.size()).first->second;
      pairs_ending.resize(children.size() + 1);
    }
    pairs_ending[node] += pairs;
  };
  for (int route = 0; route < book.routes(); ++route) {
    const auto links = paths.links(book.path_of_route[route]);
    add(links.begin(), links.end(), book.pairs_in_group[route]);
    if (links.size() > 1) add(links.rbegin(), links.rend(), book.pairs_in_group[route]);  // for a shared spectrum
  }
  std::vector<int> counts(paths.first_path_of_pair.back());
  for (std::uint32_t path = 0; path < counts.size(); ++path) {
    for (auto rest = paths.links(path); !rest.empty(); rest = rest.subspan(1)) {
      int node = 0;
      for (const LinkId link : rest) {
        const auto child = children.find(std::pair(node, link));
        if (child == children.end()) break;
        node = child->second;
        counts[path] += pairs_ending[node];
      }
    }
  }
  return counts;
}

class Mscl final : public CopyableHeuristic<Mscl> {
 public:
  explicit Mscl(const RequestWorld& world)
      : widest_(std::min(widest_request(world), world.spectrum_plan->layout.slices)),
        stride_(padded<std::int32_t>(world.spectrum_plan->slices) +
                padded<std::int32_t>(1)),  // loads may start at any slice
        watch_(world, 1, "mscl", sizeof(std::int32_t) * stride_),
        runs_(std::size_t{2} * world.paths->directed_links * stride_),
        windows_(std::size_t{1} * watch_.book().routes() * stride_),
        listed_(watch_.book().routes()),
        routes_within_(std::make_shared<std::vector<int>>(count_routes_within(*world.paths, watch_.book()))) {
    for (int gap = 1; gap <= world.spectrum_plan->slices; ++gap)
      capacity_.push_back(capacity_.back() + std::min(gap, widest_));
    // A route serves two pairs at most.
    const int windows_per_slice = widest_ * (widest_ + 1) / 2;
    summable_ =
        std::min((INT32_MAX >> MsclBatch::kLowBits) / windows_per_slice, ((1 << MsclBatch::kLowBits) - 1) / widest_) /
        2;
    if (summable_ == 0 || std::ssize(watch_.book().group_of_pair) * windows_per_slice > INT32_MAX)
      refuse_flag("heuristic", "requests of ", widest_,
                  " slices have more windows on this network than mscl can count");
  }

  std::optional<Channel> place(const Request& request) override {
    const WatchBatch watch = watch_.batch(request);
    return channel_of(watch_.kernels().mscl({.watch = watch,
                                             .widest = widest_,
                                             .stride = stride_,
                                             .runs = runs_.data(),
                                             .windows = windows_.data(),
                                             .summable = summable_,
                                             .pairs_of_route = watch_.book().pairs_in_group.data(),
                                             .routes_within = routes_within_->data(),
                                             .capacity = capacity_.data(),
                                             .listed = listed_.data(),
                                             .is_detour = watch.first_path >= routes_within_->size()}));
  }

 private:
  int widest_;
  int stride_;
  int summable_ = 0;
  Watchlist watch_;
  Aligned<std::int32_t> runs_;
  Aligned<std::int32_t> windows_;
  std::vector<int> listed_;
  std::shared_ptr<const std::vector<int>> routes_within_;
  std::vector<int> capacity_ = {0};
};

}  // namespace

std::unique_ptr<StatefulHeuristic> make_mscl(const RequestWorld& world) { return std::make_unique<Mscl>(world); }

}  // namespace eonsim
