// All light-paths lie in one arena, where each pair has a shelf that moves to the end when it must grow.
#include "eonsim/flows/allocation/ledger.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "eonsim/support/error.h"

namespace eonsim {

Ledger::Ledger(const PathSet& paths, Spectrum spectrum)
    : paths_(&paths), spectrum_(std::move(spectrum)), shelves_(paths.pairs()), arena_(1) {
  arena_.reserve(4 * shelves_.size());
}

double Ledger::mean_gsnr_db() const {
  if (paths_->format_limit() != FormatLimit::kSnr) return 0;
  double sum = 0;
  double count = 0;
  for (int pair = 0; pair < paths_->pairs(); ++pair) {
    for (const Lightpath& lightpath : lightpaths(pair)) {
      sum += paths_->gsnr_of_path[paths_->candidates(pair).first + lightpath.channel.path];
      ++count;
    }
  }
  return count > 0 ? sum / count : NAN;
}

void Ledger::open(int pair) {
  if (std::exchange(shelves_[pair].is_open, true)) refuse_call("illegal call: a pair is opened twice");
}

bool Ledger::carry_on_oldest_with_room(int pair) {
  if (missing(pair) > spare(pair)) return false;
  const std::span<const Lightpath> held = lightpaths(pair);
  int index = 0;
  while (held[index].carried == held[index].capacity) ++index;
  if (held[index].capacity - held[index].carried < missing(pair)) return false;
  carry(pair, index, missing(pair));
  return true;
}

void Ledger::count(int pair, const Lightpath& lightpath, int sign) {
  shelves_[pair].carried += sign * lightpath.carried;
  shelves_[pair].capacity += sign * std::int64_t{lightpath.capacity};
  const std::uint32_t path = paths_->candidates(pair).first + lightpath.channel.path;
  const std::int64_t transponders =
      sign * paths_->modulation(path).transponders(lightpath.channel.width, spectrum_.guard());
  activity_.transponders += transponders;
  activity_.regenerators += transponders * paths_->regenerators_of_path[path];
  if (tracks_holders()) set_holder(path, lightpath.channel, sign > 0 ? pair : kNobody);
}

[[gnu::noinline]] void Ledger::set_holder(std::uint32_t path, const Channel& channel, int holder) {
  for (const LinkId link : paths_->links(path))
    std::fill_n(&holder_of_slice_[std::size_t{link} * spectrum_.slices() + channel.first], channel.width, holder);
}

[[gnu::noinline]] void Ledger::grow(Shelf& shelf) {
  const std::size_t start = arena_.size();
  shelf.room = std::max(1U, 2 * shelf.room);
  arena_.resize(start + shelf.room);
  std::copy_n(&arena_[0] + shelf.start, shelf.count, &arena_[start]);
  shelf.start = start;
}

void Ledger::add(int pair, const Lightpath& lightpath) {
  Shelf& shelf = shelves_[pair];
  if (shelf.count == shelf.room) grow(shelf);
  arena_[shelf.start + shelf.count] = lightpath;
  ++shelf.count;
  count(pair, lightpath, +1);
}

void Ledger::remove(int pair, int index) {
  Shelf& shelf = shelves_[pair];
  Lightpath* const held = &arena_[shelf.start];
  count(pair, held[index], -1);
  --shelf.count;
  for (std::uint32_t later = index; later < shelf.count; ++later) held[later] = held[later + 1];
}

void Ledger::reshape(int pair, int index, const Channel& channel, Mbps capacity) {
  Lightpath& lightpath = arena_[shelves_[pair].start + index];
  count(pair, lightpath, -1);
  lightpath.channel = channel;
  lightpath.capacity = capacity;
  count(pair, lightpath, +1);
}

}  // namespace eonsim
