// Recorded traffic, as one array of flows in order of their steps. A run reads each step's flows as one range.
#pragma once

#include <cstdint>
#include <vector>

#include "eonsim/network.h"

namespace eonsim {

// Measured flows, as plain data. Flows that a step does not list are zero.
struct Recording {
  static constexpr std::uint16_t kCloud = 0xffff;  // a client's present DC

  struct Flow {
    double mbps;
    std::uint32_t step;
    std::uint16_t from;
    std::uint16_t to;
  };

  int iterations() const { return static_cast<int>(step_of_iteration.size()); }

  std::vector<Flow> flows;
  std::vector<std::uint32_t> first_flow_of_step;  // and the end of the last
  std::vector<std::uint32_t> step_of_iteration;   // from iteration 1 on; a gap repeats the step before it
};

}  // namespace eonsim
