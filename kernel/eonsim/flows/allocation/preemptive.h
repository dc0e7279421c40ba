// The pre-emptive allocator lets a large flow take the slices of smaller ones, and so interrupts carried traffic
// (docs/internals/preemptive-allocator.md).
#pragma once

#include <memory>

#include "eonsim/plugins.h"

namespace eonsim {

std::unique_ptr<Allocator> make_preemptive();

}  // namespace eonsim
