#include "eonsim/flows/engine.h"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>

#include "eonsim/spectrum/outcome.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {
namespace {

// An audit takes as long as some dozens of iterations.
[[maybe_unused]] constexpr int kIterationsBetweenAudits = 50;

// Compiles to nothing in a run that is not profiled.
template <bool kProfiled>
struct PhaseClock {
  void charge(Profile* /*profile*/, double Profile::* /*phase*/) {}
};

template <>
struct PhaseClock<true> {
  void charge(Profile* profile, double Profile::*phase) { profile->*phase += watch.lap(); }
  Stopwatch watch;
};

}  // namespace

Engine::Engine(const FlowWorld& world, const Traffic& traffic, Profile* profile)
    : world_(world),
      traffic_(traffic),
      profile_(profile),
      cursor_(traffic.cursor()),
      unsettled_(traffic.layout().pairs + 8) {}

void Engine::follow(const State& state) {
  if (const auto& paths = state.failure_state ? state.failure_state->detours.paths() : world_.paths;
      paths != searched_) {
    searcher_.emplace(*paths, profile_ != nullptr ? &profile_->search : nullptr);
    searched_ = paths;
  }
  searcher_->follow(state.ledger.spectrum());
}

void Engine::advance(State& state, int last) {
  while (state.t < last) {
    const Tally before = state.total;
    const int stop = std::min(last, state.next_change() - 1);
    while (state.t < stop) {
      if (profile_ != nullptr) {
        iterate<true>(state);
      } else {
        iterate<false>(state);
      }
      assert(state.t % kIterationsBetweenAudits != 0 || state.is_consistent(world_));
    }
    if (!state.failure_state) continue;
    if (state.failure_state->outages.any()) {
      state.failure_state->flow += state.total.flow - before.flow;
      state.failure_state->rejected += state.total.rejected - before.rejected;
    }
    // A repair frees slices without a release, so all that the search remembers is void.
    if (state.failure_state->handle_events(world_, state)) follow(state);
  }
}

// A failed DC exchanges nothing with the other DCs. The traffic of its city goes on.
[[gnu::noinline]] void Engine::silence_failed_dcs(State& state) const {
  const Outages& outages = state.failure_state->outages;
  const Mbps between_dcs = traffic_.between_dcs(state.t);
  for (const int from : world_.roles.dcs) {
    for (const int to : world_.roles.dcs) {
      if (!outages.dc_is_down(from) && !outages.dc_is_down(to)) continue;
      // DCs that no path joins have no flow to take it from, and a forecast of the whole may be below that of its part.
      Mbps& flow = state.ledger.frame()[from * traffic_.layout().nodes + to];
      flow = std::max(flow - between_dcs, 0);
    }
  }
}

void Engine::load_flows(State& state) {
  const FrameLayout layout = traffic_.layout();
  const std::span<Mbps> frame = state.ledger.frame();
  const int* dc_of = state.dc_of.data();
  cursor_->read(state.t, frame);
  if (state.failure_state && state.failure_state->outages.any()) silence_failed_dcs(state);
  for (int client = 0; client < layout.nodes; ++client) {
    // Without a DC, service traffic goes to the pair of a node with itself, which has no path.
    const std::ptrdiff_t dc = dc_of[client] >= 0 ? dc_of[client] : client;
    frame[client * layout.nodes + dc] += frame[layout.up(client)];
    frame[dc * layout.nodes + client] += frame[layout.down(client)];
  }
}

// Returns the rate that is rejected.
template <bool kProfiled>
[[gnu::noinline, gnu::flatten]] Mbps Engine::serve(State& state, int pair) {
  Connection connection(state.ledger, *searcher_, pair);
  const bool rises = connection.missing() > 0;
  if constexpr (kProfiled) {
    --(rises ? profile_->settled_increases : profile_->settled_decreases);
    ++(rises ? profile_->other_increases : profile_->other_decreases);
  }
  rises ? state.allocator->serve(connection) : state.ledger.lower(pair);
  if (connection.missing() > 0) searcher_->watch(pair);
  return connection.missing();
}

template <bool kProfiled>
[[gnu::flatten]] void Engine::iterate(State& state) {
  PhaseClock<kProfiled> clock;
  Ledger& ledger = state.ledger;
  const int nodes = traffic_.layout().nodes;
  const std::int64_t per_node = (std::int64_t{1} << 40) / nodes + 1;  // divides any pair's number exactly

  state.allocator->tidy(Connections(ledger, *searcher_, ++state.t));
  clock.charge(profile_, &Profile::allocator_seconds);
  load_flows(state);
  clock.charge(profile_, &Profile::traffic_seconds);
  if constexpr (kProfiled) {
    count_changes(ledger);
    clock.watch.lap();
  }
  // What settle() books touches no spectrum, so doing it first keeps the model's order of pairs.
  const PairTotals totals = ledger.settle(*world_.kernels, traffic_.peak(), unsettled_.data());
  clock.charge(profile_, &Profile::settle_seconds);

  Tally now = {.flow = totals.flow, .offered = totals.offered, .active_pairs = totals.active};
  const bool may_sleep = !kProfiled && world_.allocator_waits;
  for (const int pair : std::span(unsettled_).first(totals.unsettled)) {
    // A blocked pair sleeps until its flow falls below its ceiling, or a release may help it.
    Mbps rejected = ledger.flow(pair) - ledger.carried(pair);
    if (!may_sleep || rejected <= 0 || !ledger.is_full(pair) || !searcher_->is_hopeless(pair, rejected)) {
      rejected = serve<kProfiled>(state, pair);
      if (rejected == 0) continue;
    }
    now.rejected += rejected;
    ++now.blocked_pairs;
    const std::int64_t from = pair * per_node >> 40;
    state.rejected_at[from] += rejected;
    state.rejected_at[pair - from * nodes] += rejected;
    if constexpr (kProfiled) {
      clock.charge(profile_, &Profile::allocator_seconds);
      explain_rejection(Connection(ledger, *searcher_, pair), state);
      clock.watch.lap();
    }
  }

  now.used_slices = ledger.spectrum().used_slices();
  state.latest = now;
  state.total.flow += now.flow;
  state.total.offered += now.offered;
  state.total.rejected += now.rejected;
  state.total.active_pairs += now.active_pairs;
  state.total.blocked_pairs += now.blocked_pairs;
  if (now.offered > 0) state.blocking_sum += static_cast<double>(now.rejected) / static_cast<double>(now.offered);
  state.transponder_sum += ledger.activity().transponders;
  state.regenerator_sum += ledger.activity().regenerators;
  clock.charge(profile_, &Profile::allocator_seconds);
}

// Counts every change as settled; iterate() takes off those that are not.
void Engine::count_changes(const Ledger& ledger) {
  const int nodes = traffic_.layout().nodes;
  profile_->pair_iterations += std::int64_t{nodes} * (nodes - 1);
  for (int pair = 0; pair < nodes * nodes; ++pair) {
    if (ledger.flow(pair) > ledger.carried(pair)) ++profile_->settled_increases;
    if (ledger.flow(pair) < ledger.carried(pair)) ++profile_->settled_decreases;
  }
}

void Engine::explain_rejection(const Connection& pair, const State& state) {
  const Spectrum& spectrum = state.ledger.spectrum();
  const auto width_on = [&](int path) { return pair.width(path, pair.missing()); };
  const auto could_carry = [&](int path) {
    const bool is_cut = state.failure_state && state.failure_state->outages.is_cut(pair.links(path));
    return !is_cut && width_on(path) <= spectrum.lanes().slices;
  };
  const auto each_link_has_room = [&](int path) { return spectrum.each_has_room(pair.links(path), width_on(path)); };
  switch (cause_of_blocking(0, pair.paths(), could_carry, each_link_has_room)) {
    case Outcome::kFragmented:
      ++profile_->misaligned;
      break;
    case Outcome::kFullLink:
      ++profile_->full_link;
      break;
    default:
      ++profile_->no_path;
  }
}

}  // namespace eonsim
