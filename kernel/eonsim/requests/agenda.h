#pragma once

#include <cstdint>
#include <vector>

#include "eonsim/requests/arrivals.h"

namespace eonsim {

// A request from its arrival to its departure. One that is blocked, or is still to come, has a width of zero.
struct Stay {
  double departure;
  std::int64_t number;
  std::int64_t regenerators;
  std::uint32_t path;  // in the PathSet
  std::uint16_t first;
  std::uint16_t width;
};
static_assert(sizeof(Stay) == 32);  // two to a cache line

// Says who leaves before each arrival of a batch. That depends on no decision, so it is worked out ahead, and the
// loop over requests needs no queue.
class Agenda {
 public:
  static constexpr std::uint32_t kEnd = 0;  // stay 0 is nobody's

  // Forgets the stays that have ended, and adds one for each request of the new batch.
  void plan(const Arrivals& batch);
  // A batch should be long against the stays that outlast it, as each is looked at again.
  int next_batch_size() const;

  Stay& of_request(int position) { return stays[first_new + position]; }

  std::vector<Stay> stays = {{}};
  std::uint32_t first_new = 1;
  std::vector<std::uint32_t>
      first_leaving;                        // a list of stays for each request, and one of those that outlast the batch
  std::vector<std::uint32_t> next_leaving;  // for each stay

 private:
  void keep_staying();

  std::vector<std::uint32_t> due_;  // each stay's list
  std::vector<double> times_;
  std::vector<std::uint32_t> first_of_bucket_;
};

}  // namespace eonsim
