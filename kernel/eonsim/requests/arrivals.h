#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "eonsim/scenario.h"
#include "eonsim/support/random.h"

namespace eonsim {

struct Arrival {
  double time;
  double departure;
  int pair;
  int demand;
};

// The requests of the Poisson model. Time is in mean gaps between arrivals, so the mean holding time equals the
// load in Erlang.
class Arrivals {
 public:
  Arrivals(const PoissonScenario& scenario, int nodes, int demands);

  const Arrival& next() {
    const std::size_t place = index_ % kBatch;
    if (place == 0) draw_batch();
    ++index_;
    return batch_[place];
  }

 private:
  static constexpr std::size_t kBatch = 128;

  // Drawn ahead, the logarithms overlap, where the event loop's branches would make each wait for the last.
  void draw_batch();

  Random gap_, holding_, pair_, demand_;
  double erlang_;
  double kept_;
  int demands_;
  std::vector<int> pairs_;  // of distinct nodes
  double time_ = 0;
  std::uint64_t index_ = 0;
  std::array<Arrival, kBatch> batch_{};
};

}  // namespace eonsim
