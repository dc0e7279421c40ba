// Our own policies (docs/internals/lookahead.md).
#pragma once

#include "eonsim/plugins.h"

namespace eonsim {

// Plays promising moves forward on forecast traffic, and makes those that clearly help.
class Lookahead final : public Policy {
 public:
  std::vector<Move> decide(const Situation& now) const override;
};

// Looks ahead like that, but twice as often, and tries every DC for each client that a failure has displaced.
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
