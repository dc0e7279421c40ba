// The five steps are tried in the paper's order, but a search is left out where its result is already known. The
// allocator is compiled with and without counters, so that only a profiled run pays for them.
#include "eonsim/flows/allocation/tdrsa.h"

#include <optional>

namespace eonsim {
namespace {

// Returns a channel of width 0 if none is free. The members are copied one by one, since a load of the whole optional
// would stall on the separate stores that made it.
Channel channel_for(const Connection& pair, Mbps rate) {
  const auto found = pair.search(rate);
  return found ? Channel{found->path, found->first, found->width} : Channel();
}

// The steps after the first, for one pair. Step 5's search is made before all of them: it asks for the least, so if
// it fails, those of steps 2 and 3 would fail too.
class LaterSteps {
 public:
  explicit LaterSteps(Connection& pair)
      : pair_(pair),
        rest_(pair.missing() - pair.spare()),
        for_rest_(rest_ > 0 ? channel_for(pair, rest_) : Channel()) {}

  // Step 2. One new light-path replaces all the others.
  bool replace_all() {
    if (lacks_channel()) return false;
    const Channel channel = pair_.flow() == rest_ ? for_rest_ : channel_for(pair_, pair_.flow());
    if (channel.width == 0) return false;
    pair_.replace_all(channel);
    return true;
  }

  // Step 3. One light-path, newest first, is replaced by one that also carries what is missing.
  bool replace_one() {
    if (lacks_channel()) return false;
    const auto held = pair_.lightpaths();
    if (held.size() == 1) return false;  // step 2 has made the same search
    for (int index = static_cast<int>(held.size()) - 1; index >= 0; --index) {
      const Channel channel = channel_for(pair_, held[index].carried + pair_.missing());
      if (channel.width == 0) continue;
      pair_.replace(index, channel, pair_.missing());
      return true;
    }
    return false;
  }

  // Step 5. One more light-path carries what step 4 has left.
  bool add_new() {
    if (lacks_channel()) return false;
    pair_.establish(for_rest_, pair_.missing());
    return true;
  }

 private:
  bool lacks_channel() const { return rest_ > 0 && for_rest_.width == 0; }

  Connection& pair_;
  Mbps rest_;  // what is missing beyond all spare capacity
  Channel for_rest_;
};

template <bool kCounted>
class Tdrsa final : public CopyableAllocator<Tdrsa<kCounted>> {
 public:
  explicit Tdrsa(StepCounts* counts) : counts_(counts) {}

  [[gnu::flatten]] void serve(Connection& pair) override {
    if (step(1, pair.add_to_one())) return;
    LaterSteps later(pair);
    const bool holds_none = pair.missing() == pair.flow();
    if (step(2, later.replace_all()) || holds_none) return;
    if (step(3, later.replace_one())) return;
    if (step(4, pair.fill())) return;
    step(5, later.add_new());
  }

 private:
  // Counts a step, and passes on whether it succeeded.
  bool step(int number, bool succeeded) {
    if constexpr (kCounted) {
      ++counts_->calls[number - 1];
      counts_->successes[number - 1] += succeeded ? 1 : 0;
    }
    return succeeded;
  }

  StepCounts* counts_;
};

}  // namespace

std::unique_ptr<Allocator> make_tdrsa(StepCounts* counts) {
  if (counts != nullptr) return std::make_unique<Tdrsa<true>>(counts);
  return std::make_unique<Tdrsa<false>>(nullptr);
}

}  // namespace eonsim
