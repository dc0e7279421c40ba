#pragma once

#include <vector>

#include "eonsim/network.h"

namespace eonsim {

// Slices of a directed link that no run may use.
struct ClosedSlices {
  LinkId link;
  int first;
  int count;
  bool reserved;  // else they lie past the link's own number
};

// What the spectrum is before a run takes any of it.
struct Band {
  int slices;
  int guard;
  std::vector<ClosedSlices> closed = {};
};

}  // namespace eonsim
