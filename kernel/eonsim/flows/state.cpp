// Starts a state, checks and makes the moves of clients, and turns the state's sums into the run's results.
#include "eonsim/flows/state.h"

#include <cmath>

#include "eonsim/support/error.h"

namespace eonsim {

State::State(const FlowWorld& world)
    : ledger(*world.paths, Spectrum(world.graph->links(), *world.spectrum_plan, *world.kernels,
                                    world.paths->narrowest_channel(world.spectrum_plan->guard))),
      allocator(world.allocator.get()),
      dc_of(world.roles.home),
      rejected_at(dc_of.size()) {
  if (allocator->preempts()) ledger.track_holders();
  if (!world.failures) return;
  failure_state.emplace(world);
  failure_state->handle_events(world, *this);
}

std::vector<int> State::working_dcs(const FlowWorld& world) const {
  std::vector<int> dcs = world.roles.dcs;
  if (failure_state) std::erase_if(dcs, [&](int dc) { return failure_state->outages.dc_is_down(dc); });
  return dcs;
}

void State::relocate(const FlowWorld& world, std::span<const Move> moves) {
  for (const auto [client, dc] : moves) {
    const auto is_node = [&](int node) { return node >= 0 && node < world.graph->nodes(); };
    if (!is_node(client) || world.roles.is_dc[client]) refuse_call("illegal move: node ", client, " is not a client");
    if (!is_node(dc) || !world.roles.is_dc[dc]) refuse_call("illegal move: node ", dc, " hosts no DC");
    if (!world.graph->reaches(client, dc))
      refuse_call("illegal move: client ", client, " cannot reach the DC at node ", dc);
    if (failure_state && failure_state->outages.dc_is_down(dc))
      refuse_call("illegal move: the DC at node ", dc, " is down");
    if (dc_of[client] == dc) continue;
    ++relocations;
    if (failure_state) failure_state->own_dc[client] = dc;
    dc_of[client] = dc;
  }
}

Metrics State::metrics() const {
  constexpr int kMbpsPerGbps = 1000;
  const auto ratio = [](auto part, std::int64_t whole) {
    return whole > 0 ? static_cast<double>(part) / static_cast<double>(whole) : 0;
  };
  const Activity& activity = ledger.activity();
  double outage_unserved = 0;
  if (failure_state)
    outage_unserved = failure_state->flow > 0 ? ratio(failure_state->rejected, failure_state->flow) : NAN;
  return {.bbp = ratio(blocking_sum, t),
          .unserved = ratio(total.rejected, total.flow),
          .blocked_pairs = ratio(total.blocked_pairs, total.active_pairs),
          .relocations = static_cast<double>(relocations),
          .carried_gbps = ratio(total.flow - total.rejected, t) / kMbpsPerGbps,
          .setups = ratio(activity.setups, t),
          .moves = ratio(activity.moves, t),
          .resizes = ratio(activity.resizes, t),
          .transponders = ratio(transponder_sum, t),
          .regenerators = ratio(regenerator_sum, t),
          .gsnr_db = ledger.mean_gsnr_db(),
          .outage_unserved = outage_unserved,
          .preemptions = ratio(activity.preemptions, t)};
}

}  // namespace eonsim
