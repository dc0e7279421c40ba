// The adaptive allocator is eonsim's own replacement for TDRSA. It steers traffic away from crowded links, and keeps
// the spectrum tidy (docs/internals/adaptive-allocator.md).
#pragma once

#include <memory>

#include "eonsim/plugins.h"

namespace eonsim {

inline constexpr int kDefaultMaxMoves = 20;

// The allocator moves at most `max_moves` light-paths in an iteration.
std::unique_ptr<Allocator> make_adaptive(int max_moves);

}  // namespace eonsim
