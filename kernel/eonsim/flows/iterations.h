// Plays iterations of the paper's model in which nothing fails and no client moves.
#pragma once

#include <cstdint>
#include <memory>

#include "eonsim/flows/profile.h"
#include "eonsim/flows/state.h"

namespace eonsim {

// Whether State::rejected_at is kept, which costs a look at each blocked pair in each iteration.
enum class Rejections : std::uint8_t { kInTotal, kByNode };

class Iterations {
 public:
  virtual ~Iterations() = default;
  virtual void follow(State& state) = 0;
  // Plays the state that it follows. The ledger may then lag behind in the flows and carried rates of quiet pairs.
  virtual void play_until(int last) = 0;
  // Ends that lag, in one pass over all pairs.
  virtual void update_ledger() = 0;
};

// Chooses the variant of the loop. The world and the traffic must outlive it.
std::unique_ptr<Iterations> make_iterations(const FlowWorld& world, const Traffic& traffic, Rejections rejections,
                                            Profile* profile);

}  // namespace eonsim
