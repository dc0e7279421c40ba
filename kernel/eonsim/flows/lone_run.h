#pragma once

#include "eonsim/flows/engine.h"
#include "eonsim/flows/relocator.h"

namespace eonsim {

// A run made by itself, which can be watched one iteration at a time. A copy is a fork.
class LoneRun {
 public:
  LoneRun(std::shared_ptr<const World> world, Relocator relocator, Profile* profile = nullptr);
  LoneRun(const LoneRun& other);
  LoneRun& operator=(const LoneRun&) = delete;

  // Up to and including iteration `last`, or to the end.
  void advance(int last = INT32_MAX);
  void relocate(std::span<const Move> moves) { state_.relocate(*world_, moves); }
  // One more, which starts with the next iteration or later.
  void suffer(const Outage& outage);
  int next_try() const { return relocator_.next_try(state_); }
  bool finished() const { return state_.t == world_->iterations(); }

  const World& world() const { return *world_; }
  const State& state() const { return state_; }
  const Relocator& relocator() const { return relocator_; }
  Metrics metrics() const;

 private:
  std::shared_ptr<const World> world_;
  Relocator relocator_;
  State state_;
  Engine engine_;
  Profile* profile_ = nullptr;
  double seconds_ = 0;
};

}  // namespace eonsim
