#include "eonsim/flows/allocation/tdrsa.h"

#include <optional>

namespace eonsim {
namespace {

bool replace_all(Connection& pair, const std::optional<Channel>& channel) {
  if (channel) pair.replace_all(*channel);
  return channel.has_value();
}

bool replace_one(Connection& pair) {
  const auto held = pair.lightpaths();
  if (held.size() == 1) return false;  // that search was step 2's
  for (int index = static_cast<int>(held.size()) - 1; index >= 0; --index) {
    if (const auto channel = pair.search(held[index].carried + pair.missing())) {
      pair.replace(index, *channel, pair.missing());
      return true;
    }
  }
  return false;
}

bool add_new(Connection& pair, const std::optional<Channel>& channel) {
  if (channel) pair.establish(*channel, pair.missing());
  return channel.has_value();
}

template <bool kCounted>
class Tdrsa final : public CopyableAllocator<Tdrsa<kCounted>> {
 public:
  explicit Tdrsa(StepCounts* counts) : counts_(counts) {}

  [[gnu::flatten]] void serve(Connection& pair) override {
    if (step(1, pair.add_to_one())) return;
    // Step 5's search is made first. It asks for the least, so if it fails, steps 2 and 3 would fail too.
    const Mbps rest = pair.missing() - pair.spare();
    const auto for_rest = rest > 0 ? pair.search(rest) : std::nullopt;
    if (!kCounted && !for_rest && rest == pair.missing()) return;  // nothing to fill either, as is usual
    later_steps(pair, rest <= 0 || for_rest, for_rest);
  }

 private:
  // Kept apart, so that a blocked pair does not pay for saving the registers that these need.
  [[gnu::noinline, gnu::flatten]] void later_steps(Connection& pair, bool hopeful,
                                                   const std::optional<Channel>& for_rest) {
    const bool holds_none = pair.missing() == pair.flow();
    if (step(2, hopeful && replace_all(pair, holds_none ? for_rest : pair.search(pair.flow()))) || holds_none) return;
    if (step(3, hopeful && replace_one(pair))) return;
    if (step(4, pair.fill())) return;
    step(5, add_new(pair, for_rest));
  }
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
