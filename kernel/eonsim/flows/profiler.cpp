// The parts of the profiler that do not depend on the size of the rates.
#include "eonsim/flows/profiler.h"

#include "eonsim/spectrum/outcome.h"

namespace eonsim {

void Profiler::count_visit(const Ledger& ledger, int pair, bool was_blocked) {
  const Mbps missing = ledger.missing(pair);
  if (was_blocked) {
    --profile_.asleep;
  } else if (missing > 0) {
    --profile_.quiet_increases;
  } else if (missing < 0) {
    --profile_.quiet_decreases;
  }
  if (missing > 0) ++profile_.other_increases;
  if (missing < 0) ++profile_.other_decreases;
}

void Profiler::explain_rejection(const State& state, int pair, Mbps missing) {
  const Spectrum& spectrum = state.ledger.spectrum();
  const Routes routes(state.ledger.paths(), spectrum, pair);
  const auto could_carry = [&](int path) {
    const bool is_cut = state.failure_state && state.failure_state->outages.is_cut(routes.links(path));
    return !is_cut && routes.width(path, missing) <= spectrum.layout().slices;
  };
  const auto each_link_has_room = [&](int path) {
    return spectrum.each_has_room(routes.links(path), routes.width(path, missing));
  };
  switch (cause_of_blocking(0, routes.paths(), could_carry, each_link_has_room)) {
    case Outcome::kFragmented:
      ++profile_.fragmented;
      break;
    case Outcome::kFullLink:
      ++profile_.full_link;
      break;
    default:
      ++profile_.no_path;
  }
}

}  // namespace eonsim
