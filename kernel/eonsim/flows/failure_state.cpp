// Failures and repairs take effect between iterations. The light-paths that they hit are released, the cut links are
// masked in the spectrum, and the clients of failed DCs move. The allocator then restores the traffic as if it were
// new.
#include "eonsim/flows/failure_state.h"

#include <algorithm>
#include <cmath>

#include "eonsim/flows/state.h"
#include "eonsim/network/detours.h"

namespace eonsim {
namespace {

// Returns −1 if the client reaches no DC that is up.
int nearest_working_dc(const FlowWorld& world, const Outages& outages, int client) {
  const Graph& graph = *world.graph;
  const std::vector<std::int64_t> costs = surviving_costs(graph, outages, client);
  int nearest = -1;
  for (const int dc : world.roles.dcs) {
    if (outages.dc_is_down(dc) || costs[dc] == kUnreachable) continue;
    if (nearest < 0 || graph.distance_km(client, dc) < graph.distance_km(client, nearest)) nearest = dc;
  }
  return nearest;
}

}  // namespace

FailureState::FailureState(const FlowWorld& world)
    : outages(*world.graph, world.failures ? *world.failures : FailurePlan(), world.seed),
      detours(world.paths),
      own_dc(world.roles.home) {}

int FailureState::next_change() const {
  return static_cast<int>(std::min<double>(std::ceil(outages.next()), INT32_MAX));
}

bool FailureState::handle_events(const FlowWorld& world, State& state) {
  if (next_change() > state.t + 1 || state.t == world.iterations()) return false;
  const std::vector<bool> before = outages.down_flags();
  outages.advance(state.t + 1);
  if (outages.down_flags() == before) return false;
  changed_at = state.t + 1;
  failed_link_mask.lift(state.ledger.spectrum());
  cut_lightpaths(world, state);
  failed_link_mask.apply(state.ledger.spectrum(), outages);
  move_clients(world, state);
  return true;
}

// A detour takes the place of its pair's candidates, so the pair's light-paths end whenever it comes or goes.
void FailureState::cut_lightpaths(const FlowWorld& world, State& state) {
  Ledger& ledger = state.ledger;
  // The ledger's light-paths lie on these paths until it is told of the new ones.
  const std::shared_ptr<const PathSet> before = detours.paths();
  const std::vector<int> rerouted_pairs = detours.update(*world.graph, outages);
  for (int pair = 0; pair < before->pairs(); ++pair) {
    const bool is_rerouted = std::ranges::binary_search(rerouted_pairs, pair);
    for (auto index = static_cast<int>(ledger.lightpaths(pair).size()) - 1; index >= 0; --index) {
      const Channel channel = ledger.lightpaths(pair)[index].channel;
      const std::span<const LinkId> links = before->links(before->candidates(pair).first + channel.path);
      if (!is_rerouted && !outages.is_cut(links)) continue;
      ledger.spectrum().release(links, channel.first, channel.width);
      ledger.remove(pair, index);
    }
  }
  ledger.set_paths(*detours.paths());
}

void FailureState::move_clients(const FlowWorld& world, State& state) const {
  for (int client = 0; client < world.graph->nodes(); ++client) {
    const int own = own_dc[client];
    const bool is_displaced = own >= 0 && outages.dc_is_down(own);
    state.dc_of[client] = is_displaced ? nearest_working_dc(world, outages, client) : own;
  }
}

}  // namespace eonsim
