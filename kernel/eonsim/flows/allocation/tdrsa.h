#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "eonsim/plugins.h"

namespace eonsim {

// For TDRSA's steps 1 to 5.
struct StepCounts {
  std::array<std::int64_t, 5> calls{};
  std::array<std::int64_t, 5> successes{};
};

// The paper's allocator. It counts its steps into `counts`, if given.
std::unique_ptr<Allocator> make_tdrsa(StepCounts* counts = nullptr);

}  // namespace eonsim
