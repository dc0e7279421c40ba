// A long step is cut into stretches, between which the caller may stop it, as Python does on Ctrl-C.
#include "eonsim/api/stepped_runs.h"

#include <algorithm>

#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/request_world.h"

namespace eonsim {
namespace {

// A stretch takes some milliseconds.
constexpr int kIterationsPerStretch = 100;
constexpr std::int64_t kRequestsPerStretch = 50'000;

// Calls `work`, unless there has been a failure. A failure of its own is kept, with the run's name before it.
template <class Name, class Work>
void unless_failed(std::exception_ptr& failure, const Name& name, const Work& work) {
  if (failure) std::rethrow_exception(failure);
  try {
    try {
      with_run_context(0, work);
    } catch (const RunFailure& error) {
      error.rethrow_after(name() + ": ");
    }
  } catch (...) {
    failure = std::current_exception();
    throw;
  }
}

}  // namespace

SteppedFlowRun::SteppedFlowRun(const Setup& setup, const Scenario& scenario) : run_(make_run(setup, scenario)) {
  refuse_bound_of_stepped_run(scenario.bound);
}

void SteppedFlowRun::step(int iterations, const Poll& poll) {
  if (iterations < 0) refuse("a run cannot step backward");
  const auto name = [&] { return cat("seed ", run_.world().seed); };
  const int last = run_.iteration() + std::min(iterations, run_.world().iterations() - run_.iteration());
  for (;;) {
    const int stop = poll ? std::min(last, run_.iteration() + kIterationsPerStretch) : last;
    unless_failed(failure_, name, [&] { run_.advance(stop); });
    if (stop == last) return;
    poll();
  }
}

void SteppedFlowRun::relocate(const Move& move) {
  if (run_.finished()) refuse_call("illegal move: the run has ended");
  run_.relocate({&move, 1});
}

std::vector<Move> SteppedFlowRun::ask(const RelocationSpec& policy) const {
  if (run_.finished()) refuse_call("illegal call: the run has ended");
  return run_.relocator().ask(policy, run_.world(), run_.state());
}

SteppedRequestRun::SteppedRequestRun(const Setup& setup, const PoissonScenario& scenario)
    : run_(make_world(setup, scenario)) {
  refuse_bound_of_stepped_run(scenario.bound);
}

std::string SteppedRequestRun::name() const { return cat("seed ", run_.world().seed, ", request ", run_.number()); }

std::optional<Request> SteppedRequestRun::next() const {
  if (has_failed() || run_.finished()) return std::nullopt;
  return run_.next();
}

void SteppedRequestRun::check_decision(const std::optional<Channel>& channel) const {
  if (failure_) std::rethrow_exception(failure_);
  if (run_.finished()) refuse_call("illegal call: the run has ended");
  if (channel) run_.check_placement(*channel);
}

void SteppedRequestRun::decide(const std::optional<Channel>& channel) {
  check_decision(channel);
  const auto run_name = [&] { return name(); };
  unless_failed(failure_, run_name, [&] { run_.decide(channel); });
}

void SteppedRequestRun::step(std::int64_t requests, const Poll& poll) {
  if (requests < 0) refuse("a run cannot step backward");
  const auto run_name = [&] { return name(); };
  for (;;) {
    const std::int64_t stretch = poll ? std::min(requests, kRequestsPerStretch) : requests;
    unless_failed(failure_, run_name, [&] { run_.advance(stretch); });
    requests -= stretch;
    if (requests == 0 || run_.finished()) return;
    poll();
  }
}

}  // namespace eonsim
