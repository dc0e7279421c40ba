// A run alternates between the engine, which plays up to the policy's next try, and the relocator, which decides its
// moves.
#include "eonsim/flows/flow_run.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "eonsim/support/stopwatch.h"

namespace eonsim {

FlowRun::FlowRun(std::shared_ptr<const FlowWorld> world, Relocator relocator, Profile* profile)
    : world_(std::move(world)),
      relocator_(std::move(relocator)),
      state_(*world_),
      engine_(*world_, *world_->traffic, Rejections::kByNode, profile),
      profile_(profile) {
  engine_.follow(state_);
}

FlowRun::FlowRun(const FlowRun& other)
    : world_(other.world_),
      relocator_(other.relocator_),
      state_(other.state()),
      engine_(*world_, *world_->traffic, Rejections::kByNode),
      seconds_(other.seconds_) {
  engine_.follow(state_);
}

const State& FlowRun::state() const {
  const std::lock_guard lock(ledger_mutex_);
  if (ledger_lags_) engine_.update_ledger();
  ledger_lags_ = false;
  return state_;
}

void FlowRun::play(int last) {
  // If an allocator throws, the iteration is left half done, and the ledger cannot catch up with that.
  ledger_lags_ = false;
  engine_.play(last);
  ledger_lags_ = true;
}

void FlowRun::make_tries(int last) {
  while (next_try() <= last) {
    play(next_try() - 1);
    // A failure or repair that turns out to change nothing gives no try.
    if (next_try() != state_.t + 1) continue;
    const Stopwatch deciding;
    const StepCounts own_steps = profile_ != nullptr ? profile_->steps : StepCounts();
    relocate(relocator_.decide(*world_, state()));
    if (profile_ == nullptr) continue;
    profile_->relocation_seconds += deciding.seconds();
    // A policy may have played forks of the run, whose allocators count their steps in the same place.
    profile_->steps = own_steps;
  }
}

void FlowRun::advance(int last) {
  const Stopwatch watch;
  last = std::min(last, world_->iterations());
  make_tries(last);
  play(last);
  seconds_ += watch.seconds();
}

Iteration FlowRun::step() {
  const Stopwatch watch;
  const int t = state_.t + 1;
  const std::int64_t relocations_before = state_.relocations;
  make_tries(t);
  std::vector<int> dc_of = state_.dc_of;
  play(t);
  seconds_ += watch.seconds();
  return {.t = t,
          .tally = state_.latest,
          .dc_of = std::move(dc_of),
          .relocations = state_.relocations - relocations_before};
}

void FlowRun::stop_after(int last) {
  advance(last - 1);
  if (state_.failure_state) state_.failure_state->outages.freeze();
  advance(last);
}

void FlowRun::inject_failure(const Outage& outage) {
  if (!state_.failure_state) {
    state_.failure_state.emplace(*world_);
    state_.failure_state->own_dc = state_.dc_of;
  }
  state_.failure_state->outages.add(outage);
  engine_.update_ledger();
  if (state_.failure_state->handle_events(*world_, state_)) engine_.follow(state_);
}

Metrics FlowRun::metrics() const {
  Metrics metrics = relocator_.metrics(state_);
  metrics.seconds = seconds_;
  return metrics;
}

}  // namespace eonsim
