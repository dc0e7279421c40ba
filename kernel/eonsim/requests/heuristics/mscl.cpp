// Chooses between the two kernels of mscl.
#include "eonsim/requests/heuristics/mscl.h"

#include <algorithm>
#include <set>

#include "eonsim/requests/heuristics/mscl_batch.h"
#include "eonsim/requests/traffic/arrivals.h"

namespace eonsim {
namespace {

std::size_t count_hops_of_routes(const PathSet& paths) {
  std::size_t hops = 0;
  for (int pair = 0; pair < paths.pairs(); ++pair) {
    if (paths.count(pair) > 0) hops += paths.links(paths.first_path_of_pair[pair]).size();
  }
  return hops;
}

// The work of the kernel by slice grows with the routes' hops. The kernel by route has more to do for each request on a
// small network, and catches up sooner if many paths, or few widths, let it use a channel's row again. The limits were
// measured on the built-in networks: USNET lies between them.
bool is_faster_by_route(const RequestWorld& world) {
  constexpr int kManyPaths = 20;
  constexpr std::size_t kFewWidths = 4;
  constexpr std::size_t kLeastHops = 2500;
  constexpr std::size_t kLeastHopsWithReuse = 1000;
  const std::set<int> widths(world.demands.widths.begin(), world.demands.widths.end());
  const bool reuses_rows = world.paths->lambda >= kManyPaths || widths.size() <= kFewWidths;
  return count_hops_of_routes(*world.paths) >= (reuses_rows ? kLeastHopsWithReuse : kLeastHops);
}

}  // namespace

std::unique_ptr<StatefulHeuristic> make_mscl(const RequestWorld& world) {
  const int widest = std::min(widest_request(world), world.spectrum_plan->layout.slices);
  if (widest <= MsclByRouteBatch::kWidest && is_faster_by_route(world)) return make_mscl_by_route(world, widest);
  return make_mscl_by_slice(world, widest);
}

}  // namespace eonsim
