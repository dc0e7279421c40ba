#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "eonsim/requests/batch.h"
#include "eonsim/requests/traffic/arrivals.h"

namespace eonsim {

// Says who leaves before each arrival of a batch. That depends on no decision, so it is worked out ahead, and the
// loop over requests needs no queue.
class Agenda {
 public:
  static constexpr std::uint32_t kEnd = 0;  // stay 0 is nobody's

  explicit Agenda(bool keeps_sizes = false) : sizes(keeps_sizes ? 1 : 0) {}

  // Forgets the stays that have ended, and adds one for each request of the new batch.
  void plan(const Arrivals& batch, const Kernels& kernels);
  // A batch should be long against the stays that outlast it, as each is looked at again.
  int next_batch_size() const;

  Placement& of_request(int position) { return stays[first_new + position]; }

  std::int64_t number(std::uint32_t stay) const {
    return stay < first_new ? numbers_[stay] : first_number_ + (stay - first_new);
  }

  // Of a request that has one.
  std::uint32_t stay_of(std::int64_t number) const {
    return number >= first_number_
               ? first_new + (number - first_number_)
               : std::lower_bound(numbers_.begin() + 1, numbers_.begin() + first_new, number) - numbers_.begin();
  }

  std::vector<Placement> stays = {{}};
  std::vector<double> departures = {0};
  std::vector<double> sizes;  // of the stays, if they are kept
  std::uint32_t first_new = 1;
  std::vector<std::uint32_t>
      first_leaving;                        // a list of stays for each request, and one of those that outlast the batch
  std::vector<std::uint32_t> next_leaving;  // for each stay

 private:
  void keep_staying();

  std::vector<std::int64_t> numbers_ = {0};  // of the stays from earlier batches
  std::int64_t first_number_ = 0;
  std::vector<double> times_;
  std::vector<int> scratch_;
};

}  // namespace eonsim
