// Lays a network out on a plane by its links' lengths, for pictures of one that has no coordinates. No run uses it.
#pragma once

#include <vector>

#include "eonsim/network.h"

namespace eonsim {

struct Point {
  double x = 0;
  double y = 0;
};

// A point for each node. They lie around 0, 0 and spread most along x, and the mean link is about 1 long.
std::vector<Point> lay_out_by_lengths(const Network& network);

}  // namespace eonsim
