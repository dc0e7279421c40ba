// Traffic that many runs read can be generated once and kept in memory. Its rates are packed into 16 bits, so that it
// stays in the processor's cache.
#pragma once

#include <memory>

#include "eonsim/flows/traffic/traffic.h"

namespace eonsim {

// Returns the traffic itself where packing would not pay: if its rates are not 16-bit multiples of `resolution`, or are
// too many for the last-level cache.
std::shared_ptr<const Traffic> packed(std::shared_ptr<const Traffic> traffic, Mbps resolution);

}  // namespace eonsim
