#pragma once

#include <memory>

#include "eonsim/flows/traffic/traffic.h"

namespace eonsim {

// The same traffic, made once and kept in memory for many runs to read. It is given back as it is where that would
// be no faster: if its rates are not 16-bit multiples of `quantum`, or too many for the last cache.
std::shared_ptr<const Traffic> packed(std::shared_ptr<const Traffic> traffic, Mbps resolution);

}  // namespace eonsim
