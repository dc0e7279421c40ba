// The relocation policies that are eonsim's own. Each tries a move on a fork of the run before it makes it
// (docs/internals/lookahead.md).
#pragma once

#include "eonsim/plugins.h"

namespace eonsim {

// Plays promising moves forward on forecast traffic, and makes those that clearly help.
class Lookahead final : public Policy {
 public:
  std::vector<Move> decide(const Situation& now) const override;
};

// Works like Lookahead, by default twice as often, and also tries every DC for each client that a failure has
// displaced.
class Resilient final : public Policy {
 public:
  std::vector<Move> decide(const Situation& now) const override;
};

// Chooses an assignment once, at the first try and from the past alone.
class StaticPolicy final : public Policy {
 public:
  std::vector<Move> decide(const Situation& now) const override;
};

}  // namespace eonsim
