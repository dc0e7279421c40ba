#pragma once

#include "eonsim/flows/engine.h"
#include "eonsim/flows/relocator.h"

namespace eonsim {

// What one iteration was like. The state cannot say that afterwards: by then, the next iteration's failures have
// happened.
struct Iteration {
  int t;
  Tally tally;
  std::vector<int> dc_of;
  std::int64_t relocations;  // by the policy; a client that only leaves a failed DC, or returns to it, is none
};

// A run made by itself, which can be watched one iteration at a time. A copy is a fork.
class FlowRun {
 public:
  FlowRun(std::shared_ptr<const FlowWorld> world, Relocator relocator, Profile* profile = nullptr);
  FlowRun(const FlowRun& other);
  FlowRun& operator=(const FlowRun&) = delete;

  // Up to and including iteration `last`, or to the end.
  void advance(int last = INT32_MAX);
  // Plays the next iteration of a run that is not finished.
  Iteration step();
  // Plays up to the end of iteration `last`, and then meets no more failures or repairs. For a look at that moment.
  void stop_after(int last);
  void relocate(std::span<const Move> moves) { state_.relocate(*world_, moves); }
  // One more, which starts with the next iteration or later.
  void inject_failure(const Outage& outage);
  int next_try() const { return relocator_.next_try(state_); }
  bool finished() const { return state_.t == world_->iterations(); }

  const FlowWorld& world() const { return *world_; }
  const State& state() const { return state_; }
  const Relocator& relocator() const { return relocator_; }
  Metrics metrics() const;

 private:
  // Plays up to each try that falls in iteration `last` or before, and makes its moves.
  void make_tries(int last);

  std::shared_ptr<const FlowWorld> world_;
  Relocator relocator_;
  State state_;
  Engine engine_;
  Profile* profile_ = nullptr;
  double seconds_ = 0;
};

}  // namespace eonsim
