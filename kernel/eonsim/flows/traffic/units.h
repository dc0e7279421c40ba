// Rates in 16 bits. A register holds twice as many of them as of rates in Mb/s.
#pragma once

#include <cstdint>

namespace eonsim {

// A rate as a number of units, each of which is the traffic's resolution.
using Units = std::int16_t;

// The engine works in units only up to this many, so that four rates can be added in an unsigned lane.
inline constexpr int kMostUnits = UINT16_MAX / 4;

}  // namespace eonsim
