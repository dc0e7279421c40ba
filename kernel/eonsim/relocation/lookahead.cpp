#include "eonsim/relocation/lookahead.h"
namespace eonsim {
std::vector<Move> Lookahead::decide(const Situation&) const { return {}; }
std::vector<Move> StaticPolicy::decide(const Situation&) const { return {}; }
}  // namespace eonsim
