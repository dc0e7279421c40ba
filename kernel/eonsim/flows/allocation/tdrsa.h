// TDRSA, for traffic-dedicated routing and spectrum allocation, is the paper's allocator. docs/reference/model.md
// states its five steps.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "eonsim/plugins.h"

namespace eonsim {

// How often each step was tried, and how often it succeeded. Step 1 is at index 0.
struct StepCounts {
  std::array<std::int64_t, 5> calls{};
  std::array<std::int64_t, 5> successes{};
};

// The allocator counts its steps into `counts`, if given.
std::unique_ptr<Allocator> make_tdrsa(StepCounts* counts = nullptr);

}  // namespace eonsim
