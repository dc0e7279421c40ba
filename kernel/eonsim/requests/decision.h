// What one step of a request run did. It is a plain value, since the step after it may change the run's paths.
#pragma once

#include <optional>
#include <vector>

#include "eonsim/network.h"
#include "eonsim/spectrum/outcome.h"

namespace eonsim {

struct Decision {
  struct Route {
    std::vector<int> nodes;  // along the path
    SlicePlace first_slice;
    int width;
    double gsnr_db;  // NaN under --physics reach
  };

  // Both times are in the unit of the run's failures, so that a replay of them meets those at the same requests.
  double time;
  double holding;
  int from;
  int to;
  double size;  // Gb/s or slices
  bool counts;
  Outcome outcome = Outcome::kCarried;
  std::optional<Route> route = {};
};

}  // namespace eonsim
