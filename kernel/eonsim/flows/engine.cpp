// Plays in stretches that end before each failure or repair, so that the iterations need not look for those.
#include "eonsim/flows/engine.h"

#include <algorithm>

namespace eonsim {

void Engine::play(int last) {
  State& state = *state_;
  while (state.t < last) {
    const Tally before = state.total;
    iterations_->play_until(std::min(last, state.next_change() - 1));
    if (!state.failure_state) continue;
    if (state.failure_state->outages.any()) {
      state.failure_state->flow += state.total.flow - before.flow;
      state.failure_state->rejected += state.total.rejected - before.rejected;
    }
    if (state.next_change() > state.t + 1) continue;
    update_ledger();
    // Failures and repairs change the spectrum behind the search's back, so all that it remembers is void.
    if (state.failure_state->handle_events(world_, state)) follow(state);
  }
}

}  // namespace eonsim
