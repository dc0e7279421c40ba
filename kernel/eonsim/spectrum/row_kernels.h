// The plain data that the spectrum's vector kernels work on, and the table of those kernels. Code for every instruction
// set includes this, so it has no functions.
#pragma once

#include <cstdint>

#include "eonsim/network/paths.h"

namespace eonsim {

inline constexpr int kLineWords = 8;  // the words of a cache line

// One row of bits for each link, in which 1 is a free slice. Rows are whole cache lines, with zeros past the band.
struct Plane {
  std::uint64_t* bits;
  int stride;  // in words
  // No run of busy slices between two free ones is shorter. So two free slices that are at most this far apart have
  // only free ones between them, and a window can be tested by samples. 1 is always right.
  int shortest_busy_run = 1;
};

// The kernels for rows of one length. For short rows that length is a constant, so that a row stays in registers.
struct RowKernels {
  // The lowest start of `width` slices that are free on all links, or −1.
  int (*first_fit)(Plane plane, const LinkId* links, int hops, int width);
  // Every such start, as a row.
  void (*starts)(Plane plane, const LinkId* links, int hops, int width, std::uint64_t* out);
  bool (*is_free)(Plane plane, const LinkId* links, int hops, int first, int width);
  // Occupies a free channel, or releases an occupied one.
  void (*toggle)(Plane plane, const LinkId* links, int hops, int first, int width);
  // Does the same without a loop, on a path of up to RowsOfPath::kHops links.
  void (*flip)(Plane plane, const RowsOfPath& path, unsigned first, unsigned width);
};

}  // namespace eonsim
