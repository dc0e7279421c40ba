// Says who leaves before each arrival of a batch. That depends on no decision, so it is worked out ahead, and the
// request loop needs no priority queue. Each arrival has a linked list of slots, in no order of time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/requests/placement.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

class DepartureCalendar {
 public:
  // Lists each slot before the first arrival at or after its departure. The arrivals' own slots are the last ones.
  void plan(std::span<const double> arrival_times, std::span<const double> departure_of_slot, const Kernels& kernels);
  // The slots that leave after the batch's last arrival, in falling order. They are valid until the next plan().
  std::span<const int> outlasting();

  // Each list ends in kNoSlot. After the lists of the arrivals comes that of the slots that outlast them.
  std::vector<Slot> first_leaving;
  std::vector<Slot> next_leaving;  // of each slot

 private:
  std::vector<double> padded_times_;
  std::vector<int> scratch_;
};

}  // namespace eonsim
