#pragma once

#include <memory>

#include "eonsim/plugins.h"

namespace eonsim {

inline constexpr int kDefaultMaxMoves = 20;

// Our own allocator (docs/internals/adaptive-allocator.md). It moves at most `max_moves` light-paths in an iteration.
std::unique_ptr<Allocator> make_adaptive(int max_moves);

}  // namespace eonsim
