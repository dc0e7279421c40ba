#include "eonsim/flows/failure_state.h"

#include <algorithm>
#include <cmath>

#include "eonsim/flows/state.h"
#include "eonsim/network/detours.h"

namespace eonsim {

FailureState::FailureState(const FlowWorld& world)
    : outages(*world.graph, world.failures ? *world.failures : FailurePlan(), world.seed),
      paths(world.paths),
      own_dc(world.roles.home) {}

int FailureState::next_change() const {
  return static_cast<int>(std::min<double>(std::ceil(outages.next()), INT32_MAX));
}

bool FailureState::handle_events(const FlowWorld& world, State& state) {
  if (next_change() > state.t + 1 || state.t == world.iterations()) return false;
  const std::vector<bool> before = outages.pattern();
  outages.advance(state.t + 1);
  if (outages.pattern() == before) return false;
  changed_at = state.t + 1;
  failed_link_mask.lift(state.ledger.spectrum());
  cut_lightpaths(world, state);
  failed_link_mask.apply(state.ledger.spectrum(), outages);
  move_clients(world, state);
  return true;
}

// A detour takes the place of its pair's candidates, so the pair's light-paths end whenever it comes or goes.
void FailureState::cut_lightpaths(const FlowWorld& world, State& state) {
  RouteTable needed = find_detours(*world.graph, *world.paths, outages);
  const auto detour_in = [](const RouteTable& table, int pair) {
    return table.contains(pair) ? table.at(pair) : RouteTable::mapped_type();
  };
  Ledger& ledger = state.ledger;
  for (int pair = 0; pair < paths->nodes * paths->nodes; ++pair) {
    const bool rerouted = detour_in(detours, pair) != detour_in(needed, pair);
    ledger.open(pair);
    for (auto index = static_cast<int>(ledger.lightpaths(pair).size()) - 1; index >= 0; --index) {
      const std::uint32_t path = paths->first_path_of_pair[pair] + ledger.lightpaths(pair)[index].channel.path;
      if (rerouted || outages.is_cut(paths->links(path))) ledger.remove(pair, index);
    }
    ledger.close(pair);
  }
  if (needed == detours) return;
  detours = std::move(needed);
  paths = detours.empty() ? world.paths : std::make_shared<PathSet>(world.paths->with_routes(*world.graph, detours));
  ledger.set_paths(*paths);
}

void FailureState::move_clients(const FlowWorld& world, State& state) const {
  for (int client = 0; client < world.graph->nodes(); ++client) {
    int& dc = state.dc_of[client] = own_dc[client];
    if (dc < 0 || !outages.dc_is_down(dc)) continue;
    const std::vector<std::int64_t> costs = surviving_costs(*world.graph, outages, client);
    dc = -1;
    for (const int other : world.roles.dcs) {
      if (outages.dc_is_down(other) || costs[other] == kUnreachable) continue;
      if (dc < 0 || world.graph->distance_km(client, other) < world.graph->distance_km(client, dc)) dc = other;
    }
  }
}

}  // namespace eonsim
