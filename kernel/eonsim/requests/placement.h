// Where a request lies in the network, from its arrival to its departure. The vector kernels read and write these, so
// this is plain data.
#pragma once

#include <cstdint>

namespace eonsim {

// A request's row in the ConnectionTable. Rows move when a batch of requests ends; only a request's number lasts.
using Slot = std::uint32_t;
inline constexpr Slot kNoSlot = 0;  // row 0 belongs to no request

// A request that holds no channel has a width of zero: it was blocked, is still to come, or has lost its channel.
struct Placement {
  std::int64_t regenerators;
  std::uint32_t path;  // in the PathSet
  std::uint16_t first;
  std::uint16_t width;
};
static_assert(sizeof(Placement) == 16);  // four to a cache line

}  // namespace eonsim
