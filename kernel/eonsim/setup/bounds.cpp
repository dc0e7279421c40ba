// A bound's key in the cache is its world's spec, with the simplest algorithm in place of the scenario's own.
#include "eonsim/setup/bounds.h"

#include <cassert>

#include "eonsim/flows/bound/unserved_bound.h"
#include "eonsim/requests/bound/blocking_bound.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/request_world.h"

namespace eonsim {
namespace {

// A grid goes through all its seeds and loads before it comes to the next algorithm.
constexpr std::size_t kBoundsKept = 16'384;

struct UnservedBoundSpec {
  friend auto operator<=>(const UnservedBoundSpec&, const UnservedBoundSpec&) = default;

  FlowWorldSpec world;
  Clients clients;
};

std::function<void()> sign_of_life(const std::function<void(double)>& worked) {
  return [&worked] {
    if (worked) worked(0);
  };
}

double make_unserved_bound(const Setup& setup, const UnservedBoundSpec& spec, const std::function<void()>& alive) {
  return unserved_bound(make_world(setup, spec.world), spec.clients, alive);
}

double make_blocking_bound(const Setup& setup, const RequestWorldSpec& spec, const std::function<void()>& alive) {
  return blocking_bound(*make_world(setup, spec), alive);
}

}  // namespace

double get_bound(const Setup& setup, const Scenario& scenario, const std::function<void(double)>& worked) {
  assert(scenario.bound);
  UnservedBoundSpec spec = {.world = world_spec_of(scenario),
                            .clients = relocation_spec_of(scenario).policy ? Clients::kMove : Clients::kStay};
  spec.world.allocator = AllocatorKind::kTdrsa;
  spec.world.max_moves.reset();
  spec.world.plug_in.reset();
  return *setup.cached(spec, make_unserved_bound, kBoundsKept, sign_of_life(worked));
}

double get_bound(const Setup& setup, const PoissonScenario& scenario, const std::function<void(double)>& worked) {
  assert(scenario.bound);
  RequestWorldSpec spec = world_spec_of(scenario);
  spec.heuristic = PoissonScenario().heuristic;
  spec.plug_in.reset();
  spec.stateful_plug_in.reset();
  return *setup.cached(spec, make_blocking_bound, kBoundsKept, sign_of_life(worked));
}

}  // namespace eonsim
