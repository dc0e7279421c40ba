// All light-paths lie in one arena, where each pair has a shelf that moves to the end when it must grow. A pair's
// records are updated from the arrays by pair when they are first looked at, and summarised back into them when the
// pair is closed.
#include "eonsim/flows/allocation/ledger.h"

#include <algorithm>
#include <cmath>

#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/support/error.h"

namespace eonsim {

Ledger::Ledger(const PathSet& paths, Spectrum spectrum)
    : paths_(&paths),
      spectrum_(std::move(spectrum)),
      frame_(FrameLayout(paths.nodes).size),
      carried_(FrameLayout(paths.nodes).pairs),
      room_(carried_.size()),
      newest_(carried_.size(), 1),
      linked_(carried_.size(), INT32_MAX),
      shelves_(carried_.size()) {
  arena_.reserve(4 * shelves_.size());
}

PairTotals Ledger::settle(const Kernels& kernels, Mbps peak, int* unsettled) {
  const int count = static_cast<int>(carried_.size());
  return kernels.settle_pairs(
      {frame_.data(), carried_.data(), room_.data(), newest_.data(), linked_.data(), count, peak}, unsettled);
}

double Ledger::mean_gsnr_db() const {
  if (paths_->format_limit() != FormatLimit::kSnr) return 0;
  double sum = 0;
  double count = 0;
  for (std::size_t pair = 0; pair < shelves_.size(); ++pair) {
    for (std::uint32_t k = 0; k < shelves_[pair].count; ++k, ++count)
      sum += paths_->gsnr_of_path[paths_->candidates(pair).first + arena_[shelves_[pair].start + k].channel.path];
  }
  return count > 0 ? sum / count : NAN;
}

void Ledger::open(int pair) {
  Shelf& shelf = shelves_[pair];
  if (shelf.access != Access::kClosed) refuse_call("illegal call: a pair is opened twice");
  shelf.access = Access::kOpen;
}

void Ledger::update(int pair) {
  Shelf& shelf = shelves_[pair];
  shelf.access = Access::kCurrent;
  if (shelf.count == 0) return;
  Lightpath* held = &arena_[shelf.start];
  held[shelf.roomy].carried = held[shelf.roomy].capacity - room_[pair];
  held[shelf.count - 1].carried = newest_[pair];
}

void Ledger::summarise(int pair) {
  Shelf& shelf = shelves_[pair];
  if (shelf.count == 0) {
    linked_[pair] = INT32_MAX;
    room_[pair] = 0;
    newest_[pair] = 1;  // so that a flow that stays at zero counts as settled
    return;
  }
  const Lightpath* held = &arena_[shelf.start];
  const std::uint32_t last = shelf.count - 1;
  std::uint32_t roomy = 0;
  while (roomy < last && held[roomy].carried == held[roomy].capacity) ++roomy;
  shelf.roomy = roomy;
  room_[pair] = held[roomy].capacity - held[roomy].carried;
  newest_[pair] = held[last].carried;
  linked_[pair] = roomy == last ? INT32_MAX : 0;
}

void Ledger::occupy(int pair, const Channel& channel, int sign) {
  const std::uint32_t path = paths_->candidates(pair).first + channel.path;
  if (sign > 0) {
    spectrum_.occupy(paths_->links(path), channel.first, channel.width);
  } else {
    spectrum_.release(paths_->links(path), channel.first, channel.width);
  }
  const std::int64_t transponders = sign * paths_->modulation(path).transponders(channel.width, spectrum_.guard());
  activity_.transponders += transponders;
  activity_.regenerators += transponders * paths_->regenerators_of_path[path];
}

void Ledger::add(int pair, const Lightpath& lightpath) {
  Shelf& shelf = shelves_[pair];
  if (lightpaths(pair).size() == (1U << shelf.doublings) / 2) {
    const std::size_t start = arena_.size();
    arena_.resize(start + (1U << shelf.doublings++));
    std::copy_n(&arena_[shelf.start], shelf.count, &arena_[start]);
    shelf.start = start;
  }
  arena_[shelf.start + shelf.count++] = lightpath;
  carried_[pair] += lightpath.carried;
  occupy(pair, lightpath.channel, +1);
}

void Ledger::remove(int pair, int index) {
  const auto held = lightpaths(pair);
  carried_[pair] -= held[index].carried;
  occupy(pair, held[index].channel, -1);
  std::shift_left(held.begin() + index, held.end(), 1);
  --shelves_[pair].count;
}

void Ledger::reshape(int pair, int index, const Channel& channel, Mbps capacity) {
  Lightpath& lightpath = lightpaths(pair)[index];
  occupy(pair, lightpath.channel, -1);
  occupy(pair, channel, +1);
  lightpath.channel = channel;
  lightpath.capacity = capacity;
}

void Ledger::lower(int pair) {
  while (carried(pair) > flow(pair)) {
    const auto held = lightpaths(pair);
    const Mbps excess = carried(pair) - flow(pair);
    if (held.back().carried > excess) return carry(pair, held.back(), -excess);
    remove(pair, static_cast<int>(held.size()) - 1);
  }
}

}  // namespace eonsim
