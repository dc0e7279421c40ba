// An iteration loads the flows, settles most pairs in one vector pass, and serves the others one by one. It is compiled
// twice, with and without profiling, so that an ordinary run pays nothing for the counters and clocks.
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

// The vector pass writes whole registers of pairs' numbers, and so up to this many past the end of its list.
constexpr int kUnsettledPadding = 8;

// A pair's source is pair / nodes. It is faster to multiply by 2^bits / nodes + 1 and shift. With 8 bits and 10 nodes
// the factor is 26, and pair 37 has the source (37 · 26) >> 8 = 3. With 40 bits the result is exact for every pair.
constexpr int kReciprocalBits = 40;

// Charges the time since the last lap to a phase. It compiles to nothing in a run that is not profiled.
template <bool kProfiled>
struct PhaseClock {
  void charge(Profile* /*profile*/, double Profile::* /*phase*/) {}
};

template <>
struct PhaseClock<true> {
  void charge(Profile* profile, double Profile::*phase) { profile->*phase += watch.lap(); }
  Stopwatch watch;
};

void book_iteration(State& state, const Tally& now) {
  state.latest = now;
  state.total.flow += now.flow;
  state.total.offered += now.offered;
  state.total.rejected += now.rejected;
  state.total.active_pairs += now.active_pairs;
  state.total.blocked_pairs += now.blocked_pairs;
  if (now.offered > 0) state.blocking_sum += static_cast<double>(now.rejected) / static_cast<double>(now.offered);
  state.transponder_sum += state.ledger.activity().transponders;
  state.regenerator_sum += state.ledger.activity().regenerators;
}

}  // namespace

Engine::Engine(const FlowWorld& world, const Traffic& traffic, Profile* profile)
    : world_(world),
      traffic_(traffic),
      profile_(profile),
      cursor_(traffic.cursor()),
      unsettled_(traffic.layout().pairs + kUnsettledPadding) {}

void Engine::follow(const State& state) {
  const auto& paths = state.failure_state ? state.failure_state->detours.paths() : world_.paths;
  if (paths != searched_paths_) {
    searcher_.emplace(*paths, profile_ != nullptr ? &profile_->search : nullptr);
    searched_paths_ = paths;
  }
  searcher_->follow(state.ledger.spectrum());
}

// Plays in stretches that end before each failure or repair, so that the iterations need not look for those.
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
[[gnu::noinline]] void Engine::drop_flows_of_failed_dcs(State& state) const {
  const Outages& outages = state.failure_state->outages;
  const Mbps between_dcs = state.ledger.frame()[traffic_.layout().between_dcs()];
  for (const int from : world_.roles.dcs) {
    for (const int to : world_.roles.dcs) {
      if (!outages.dc_is_down(from) && !outages.dc_is_down(to)) continue;
      // The difference can be negative: DCs that no path joins have no flow, and forecasts of the two need not agree.
      Mbps& flow = state.ledger.frame()[from * traffic_.layout().nodes + to];
      flow = std::max(flow - between_dcs, 0);
    }
  }
}

// Reads the iteration's frame, and adds each client's service traffic to the two pairs that it forms with its DC.
void Engine::load_flows(State& state) {
  const FrameLayout layout = traffic_.layout();
  const std::span<Mbps> frame = state.ledger.frame();
  const int* dc_of = state.dc_of.data();
  cursor_->read(state.t, frame);
  if (state.failure_state && state.failure_state->outages.any()) drop_flows_of_failed_dcs(state);
  for (int client = 0; client < layout.nodes; ++client) {
    // Without a DC, service traffic goes to the pair of a node with itself, which has no path.
    const std::ptrdiff_t dc = dc_of[client] >= 0 ? dc_of[client] : client;
    frame[client * layout.nodes + dc] += frame[layout.up(client)];
    frame[dc * layout.nodes + client] += frame[layout.down(client)];
  }
}

// Follows a change of flow that the vector pass could not settle, and returns the rate that is rejected. It stays out
// of line, so that the loop over the pairs is small.
template <bool kProfiled>
[[gnu::noinline, gnu::flatten]] Mbps Engine::serve(State& state, int pair) {
  Connection connection(state.ledger, *searcher_, pair);
  const bool rises = connection.missing() > 0;
  if constexpr (kProfiled) {
    if (rises) {
      --profile_->settled_increases;
      ++profile_->other_increases;
    } else {
      --profile_->settled_decreases;
      ++profile_->other_decreases;
    }
  }
  if (rises) {
    state.allocator->serve(connection);
  } else {
    state.ledger.lower(pair);
  }
  if (connection.missing() > 0) searcher_->watch(pair);
  return connection.missing();
}

template <bool kProfiled>
[[gnu::flatten]] void Engine::iterate(State& state) {
  PhaseClock<kProfiled> clock;
  Ledger& ledger = state.ledger;
  const int nodes = traffic_.layout().nodes;
  const std::int64_t reciprocal_of_nodes = (std::int64_t{1} << kReciprocalBits) / nodes + 1;
  assert(searcher_.has_value());

  ++state.t;
  state.allocator->tidy(Connections(ledger, *searcher_, state.t));
  clock.charge(profile_, &Profile::allocator_seconds);
  load_flows(state);
  clock.charge(profile_, &Profile::traffic_seconds);
  if constexpr (kProfiled) {
    count_changes(ledger);
    clock.watch.lap();  // the profile's own work is charged to no phase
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
    const std::int64_t from = (pair * reciprocal_of_nodes) >> kReciprocalBits;
    state.rejected_at[from] += rejected;
    state.rejected_at[pair - from * nodes] += rejected;
    if constexpr (kProfiled) {
      clock.charge(profile_, &Profile::allocator_seconds);
      explain_rejection(Connection(ledger, *searcher_, pair), state);
      clock.watch.lap();
    }
  }

  now.used_slices = ledger.spectrum().used_slices();
  book_iteration(state, now);
  clock.charge(profile_, &Profile::allocator_seconds);
}

// Counts every change as settled; serve() takes off those that are not.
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
    return !is_cut && width_on(path) <= spectrum.layout().slices;
  };
  const auto each_link_has_room = [&](int path) { return spectrum.each_has_room(pair.links(path), width_on(path)); };
  switch (cause_of_blocking(0, pair.paths(), could_carry, each_link_has_room)) {
    case Outcome::kFragmented:
      ++profile_->fragmented;
      break;
    case Outcome::kFullLink:
      ++profile_->full_link;
      break;
    default:
      ++profile_->no_path;
  }
}

}  // namespace eonsim
