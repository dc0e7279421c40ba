// One run of the paper's model, which joins a state, an engine and a relocator. It serves callers that step through a
// run, look at it on the way or change it.
#pragma once

#include <mutex>

#include "eonsim/flows/engine.h"
#include "eonsim/flows/relocator.h"

namespace eonsim {

// What one iteration was like. The state cannot say that afterwards: by then, the next iteration's failures have
// happened.
struct Iteration {
  int t;
  Tally tally;
  std::vector<int> dc_of;
  std::int64_t relocations;  // the policy's moves, without those that a DC's failure or repair forces
};

// A copy is a fork of the run, and is not profiled.
class FlowRun {
 public:
  FlowRun(std::shared_ptr<const FlowWorld> world, Relocator relocator, Profile* profile = nullptr);
  FlowRun(const FlowRun& other);
  FlowRun& operator=(const FlowRun&) = delete;

  // Plays up to and including iteration `last`, or to the end.
  void advance(int last = INT32_MAX);
  // Plays the next iteration of a run that is not finished.
  Iteration step();
  // Plays up to the end of iteration `last`, and then handles no more failures or repairs, so that the state shows that
  // moment.
  void stop_after(int last);
  void relocate(std::span<const Move> moves) { state_.relocate(*world_, moves); }
  // Adds an outage, which must start with the next iteration or later.
  void inject_failure(const Outage& outage);
  int next_try() const { return relocator_.next_try(state_); }
  bool finished() const { return state_.t == world_->iterations(); }

  const FlowWorld& world() const { return *world_; }
  // The first call after a step brings the ledger up to date. The two below need none of that.
  const State& state() const;
  int iteration() const { return state_.t; }
  const std::vector<int>& dc_of() const { return state_.dc_of; }
  const Relocator& relocator() const { return relocator_; }
  Metrics metrics() const;

 private:
  // Plays up to each try that falls in iteration `last` or before, and makes its moves.
  void make_tries(int last);
  void play(int last);

  std::shared_ptr<const FlowWorld> world_;
  Relocator relocator_;
  mutable State state_;
  Engine engine_;
  mutable bool ledger_lags_ = false;
  mutable std::mutex ledger_mutex_;  // several threads may read or fork one run
  Profile* profile_ = nullptr;
  double seconds_ = 0;
};

}  // namespace eonsim
