// In its turn, a pair takes free slices as it would under the adaptive allocator. Those that still miss something wait
// for the iteration's end, and then displace others, largest first. The constants are fitted, and are the same for
// every network.
#include "eonsim/flows/allocation/preemptive.h"

#include <algorithm>
#include <queue>
#include <utility>

#include "eonsim/flows/allocation/displacement.h"
#include "eonsim/flows/allocation/placer.h"
#include "eonsim/flows/allocation/prices.h"

namespace eonsim {
namespace {

class Preemptive final : public CopyableAllocator<Preemptive> {
 public:
  bool preempts() const override { return true; }

  [[gnu::flatten]] void tidy(const Connections& all) override {
    prices_.update(all);
    placer_.allow_moves(INT32_MAX);
    placer_.improve_next_pairs(all, prices_);
  }

  void serve(Connection& pair) override {
    if (pair.add_to_one() || pair.fill() || pair.paths() == 0) return;
    placer_.carry_missing(pair, ChannelCosts(pair, prices_.of_paths(pair)));
    if (pair.missing() > 0) waiting_.emplace(pair.missing(), pair.from() * pair.nodes() + pair.to());
  }

  // Each displacement raises the traffic that is carried, so this comes to an end.
  void conclude(const Connections& all) override {
    search_.start_iteration(all.links());
    while (!waiting_.empty()) {
      const int number = waiting_.top().second;
      waiting_.pop();
      Connection pair = all.open(number);
      if (pair.fill()) continue;
      const ChannelCosts costs(pair, prices_.of_paths(pair));
      placer_.carry_missing(pair, costs);
      if (pair.missing() == 0) continue;
      const std::optional<Displacement> found = search_.find(pair, costs);
      if (!found) continue;
      take(pair, *found);
      if (pair.missing() > 0) waiting_.emplace(pair.missing(), number);
    }
  }

 private:
  void take(Connection& pair, const Displacement& found) {
    const Channel& slices = found.slices;
    for (const Occupant& displaced : pair.preempt(slices))
      waiting_.emplace(displaced.lightpath.carried, displaced.pair);
    if (!found.widened) {
      pair.establish(slices, std::min(pair.missing(), pair.capacity(slices.path, slices.width)));
      return;
    }
    const Channel old = pair.lightpaths()[*found.widened].channel;
    pair.resize(*found.widened, {old.path, std::min(old.first, slices.first), old.width + slices.width});
    pair.fill();
  }

  Prices prices_;
  Placer placer_;
  DisplacementSearch search_;
  std::priority_queue<std::pair<Mbps, int>> waiting_;  // what a pair misses, and its number
};

}  // namespace

std::unique_ptr<Allocator> make_preemptive() { return std::make_unique<Preemptive>(); }

}  // namespace eonsim
