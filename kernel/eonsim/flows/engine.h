// The engine plays the iterations of the paper's model, with the failures and repairs between them. It lies apart from
// the state, so that a fork of a run need not copy the traffic's cursor or what the search remembers.
#pragma once

#include <memory>

#include "eonsim/flows/iterations.h"

namespace eonsim {

// It holds only scratch space, so it can serve any state of its world, on one thread at a time.
class Engine {
 public:
  Engine(const FlowWorld& world, const Traffic& traffic, Rejections rejections, Profile* profile = nullptr)
      : world_(world), iterations_(make_iterations(world, traffic, rejections, profile)) {}

  // Prepares to play a state. Its clients may be relocated afterwards, but nothing else of it may be changed.
  void follow(State& state) {
    state_ = &state;
    iterations_->follow(state);
  }
  // Plays that state up to and including iteration `last`, without relocation.
  void advance(int last) {
    play(last);
    update_ledger();
  }
  // The two halves of advance(). The second costs about as much as an iteration, so a caller that steps may put it off
  // until somebody reads the flows or the carried rates in the ledger.
  void play(int last);
  void update_ledger() const { iterations_->update_ledger(); }

 private:
  const FlowWorld& world_;
  State* state_ = nullptr;
  std::unique_ptr<Iterations> iterations_;
};

}  // namespace eonsim
