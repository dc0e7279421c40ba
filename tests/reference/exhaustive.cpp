// Both searches go depth first, and give up a branch only when it has already lost as much as the best.
#include "reference/exhaustive.h"

#include <algorithm>

#include "eonsim/requests/traffic/arrivals.h"

namespace eonsim::exhaustive {
namespace {

std::vector<int> open_slices(const SpectrumPlan& plan, int links) {
  std::vector<int> slices(links, plan.slices);
  for (const ClosedSlices& closed : plan.closed) slices[closed.link] -= closed.count;
  return slices;
}

struct TransponderSearch {
  // Tries every number of transponders on this candidate of the pair, which still misses so much.
  void search(int pair, int rank, std::int64_t missing, std::int64_t lost) {
    if (lost >= best) return;
    if (rank == paths.count(pair) || missing <= 0) {
      lost += std::max<std::int64_t>(missing, 0);
      if (pair + 1 < paths.pairs()) {
        search(pair + 1, 0, flows[pair + 1], lost);
      } else {
        best = std::min(best, lost);
      }
      return;
    }
    const std::uint32_t path = paths.candidates(pair).first + rank;
    const Modulation& format = paths.modulation(path);
    for (std::int64_t count = (missing + format.rate - 1) / format.rate; count >= 0; --count) {
      const auto width = static_cast<int>(count > 0 ? count * format.slices + guard : 0);
      if (std::ranges::any_of(paths.links(path), [&](LinkId link) { return room[link] < width; })) continue;
      for (const LinkId link : paths.links(path)) room[link] -= width;
      search(pair, rank + 1, missing - count * format.rate, lost);
      for (const LinkId link : paths.links(path)) room[link] += width;
    }
  }

  // Tries every DC for this client and the later ones.
  void assign(const FlowWorld& world, std::span<const Mbps> frame, int client, bool may_move) {
    if (client == paths.nodes) {
      search(0, 0, flows[0], 0);
    } else if (world.roles.is_dc[client]) {
      assign(world, frame, client + 1, may_move);
    } else {
      for (const int dc : may_move ? world.roles.dcs : std::vector{world.roles.home[client]}) {
        const std::vector<Mbps> before = flows;
        flows[client * paths.nodes + dc] += frame[world.traffic->layout().up(client)];
        flows[dc * paths.nodes + client] += frame[world.traffic->layout().down(client)];
        assign(world, frame, client + 1, may_move);
        flows = before;
      }
    }
  }

  const PathSet& paths;
  int guard;
  std::vector<int> room;
  std::vector<Mbps> flows;
  std::int64_t best = INT64_MAX;
};

struct RequestSearch {
  struct Carried {
    double departure;
    std::uint32_t path;
    int width;
  };

  bool fits(std::uint32_t path, int width, double now) const {
    const auto has_room = [&](LinkId link) {
      int taken = width;
      for (const Carried& other : carried) {
        if (other.departure > now && std::ranges::contains(paths.links(other.path), link)) taken += other.width;
      }
      return taken <= room[link];
    };
    return std::ranges::all_of(paths.links(path), has_room);
  }

  void search(int request, int blocked) {
    if (blocked >= best) return;
    if (request == arrivals.size()) {
      best = blocked;
      return;
    }
    const PathRange candidates = paths.candidates(arrivals.pairs[request]);
    for (std::uint32_t path = candidates.first; path < candidates.past; ++path) {
      const int width =
          arrivals.demands().widths[arrivals.demand_of[request] * paths.formats.size() + paths.format_of_path[path]];
      if (!fits(path, width, arrivals.times[request])) continue;
      carried.push_back({.departure = arrivals.departure(request), .path = path, .width = width});
      search(request + 1, blocked);
      carried.pop_back();
    }
    search(request + 1, blocked + (request >= arrivals.warm_up() ? 1 : 0));
  }

  const PathSet& paths;
  const Arrivals& arrivals;
  std::vector<int> room;
  std::vector<Carried> carried = {};
  int best = INT32_MAX;
};

}  // namespace

std::int64_t least_loss(const FlowWorld& world, bool clients_may_move) {
  Aligned<Mbps> frame(world.traffic->layout().size);
  world.traffic->cursor()->read(1, frame);
  TransponderSearch search = {.paths = *world.paths,
                              .guard = world.spectrum_plan->guard,
                              .room = open_slices(*world.spectrum_plan, world.graph->links()),
                              .flows = {frame.begin(), frame.begin() + world.paths->pairs()}};
  search.assign(world, frame, 0, clients_may_move);
  return search.best;
}

int fewest_blocked(const RequestWorld& world) {
  constexpr int kMostRequests = 100;
  Arrivals arrivals(world);
  arrivals.advance(kMostRequests);
  RequestSearch search = {
      .paths = *world.paths, .arrivals = arrivals, .room = open_slices(*world.spectrum_plan, world.graph->links())};
  search.search(0, 0);
  return search.best;
}

}  // namespace eonsim::exhaustive
