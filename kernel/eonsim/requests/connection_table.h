// A row, called a slot, for each request that is or may become a connection. The rows lie in order of arrival:
//
//   slot 0 | connections that outlasted earlier batches | the present batch: decided ones, then those to come
//
// A request gets its slot with its batch, before anything is decided, so that the calendar of departures can refer to
// it. A slot is not cleared at its departure. It is left behind when the next batch begins.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/requests/placement.h"
#include "eonsim/requests/traffic/arrivals.h"

namespace eonsim {

class ConnectionTable {
 public:
  // Sizes are needed only where a connection may be placed again.
  explicit ConnectionTable(bool keeps_sizes = false) : sizes_(keeps_sizes ? 1 : 0), keeps_sizes_(keeps_sizes) {}

  // A batch should be long against the connections that outlast it, as each of those is looked at again.
  int next_batch_size() const;
  // Keeps those of the `outlasting` slots, given in falling order, that hold a channel or whose requests are among the
  // `waiting` ones, given by their numbers in rising order.
  void end_batch(std::span<const int> outlasting, std::span<const std::int64_t> waiting);
  void begin_batch(const Arrivals& batch);

  // How many requests of the batch are decided. That is also the position of the next one.
  int position() const { return position_; }
  void pass(int requests) { position_ += requests; }
  Slot first_of_batch() const { return first_of_batch_; }
  Slot next_slot() const { return first_of_batch_ + position_; }

  Placement& operator[](Slot slot) { return placements_[slot]; }
  const Placement& operator[](Slot slot) const { return placements_[slot]; }
  Placement* placements() { return placements_.data(); }
  double departure(Slot slot) const { return departures_[slot]; }
  std::span<const double> departures() const { return departures_; }
  double size(Slot slot) const {
    assert(keeps_sizes_);
    return sizes_[slot];
  }
  bool sizes_are_widths() const { return sizes_are_widths_; }

  // A request's number counts from the run's start.
  std::int64_t number(Slot slot) const {
    return slot < first_of_batch_ ? earlier_numbers_[slot] : first_number_ + (slot - first_of_batch_);
  }
  // The request must still have a slot.
  Slot slot_of(std::int64_t number) const;
  // Those that hold a channel past this time, in order of arrival.
  std::vector<Slot> live(double now) const;

 private:
  template <class IsKept>
  void compact(std::span<const int> outlasting, const IsKept& is_kept);

  std::vector<Placement> placements_ = {{}};
  Slot first_of_batch_ = 1;
  int position_ = 0;
  std::vector<double> departures_ = {0};
  std::vector<double> sizes_;
  std::vector<std::int64_t> earlier_numbers_ = {0};  // of the slots before the batch's
  std::int64_t first_number_ = 0;                    // of the batch
  bool keeps_sizes_;
  bool sizes_are_widths_ = false;
};

}  // namespace eonsim
