// serve() takes the cheapest way to carry a rise, and tidy() visits the pairs in turn to make their light-paths
// cheaper. The constants are fitted, and are the same for every network.
#include "eonsim/flows/allocation/adaptive.h"

#include <algorithm>

#include "eonsim/flows/allocation/placer.h"
#include "eonsim/flows/allocation/prices.h"

namespace eonsim {
namespace {

// Lets the allocator turn away a few tiny flows that would take a whole channel on full links. So that this starves
// nobody, it happens only while other pairs lack spectrum, and only while few pairs have been blocked so far.
class RefusalBudget {
 public:
  void start_iteration(int pairs) {
    allowance_ += kBlockedShare * pairs;
    refusals_left_ = std::min(allowance_, kRefusalsPerShortage * shortages_);
    shortages_ *= 1 - kFading;
  }

  bool may_refuse() const { return refusals_left_ >= 1; }

  // Decides on one flow, and books a refusal against the budget.
  bool refuses(float cost, Mbps rate) {
    if (cost <= kDearPerMbps * static_cast<float>(rate)) return false;
    --refusals_left_;
    --allowance_;
    return true;
  }

  void note_shortage() {
    shortages_ += kFading;
    --allowance_;
  }

 private:
  static constexpr double kBlockedShare = 0.023;  // refusals stop once this share of pair-iterations is blocked
  static constexpr double kRefusalsPerShortage = 4;
  static constexpr double kFading = 0.01;        // the latest iteration's weight in shortages_
  static constexpr float kDearPerMbps = 0.001F;  // only a flow that costs more than this is refused

  double allowance_ = 0;  // blocked pair-iterations that the run can still afford
  double shortages_ = 0;  // a fading mean of the pairs that found no room, per iteration
  double refusals_left_ = 0;
};

class Adaptive final : public CopyableAllocator<Adaptive> {
 public:
  explicit Adaptive(int max_moves) : max_moves_(max_moves) {}

  [[gnu::flatten]] void tidy(const Connections& all) override {
    prices_.update(all);
    refusal_budget_.start_iteration(all.nodes() * all.nodes());
    placer_.allow_moves(max_moves_);
    placer_.improve_next_pairs(all, prices_);
  }

  void serve(Connection& pair) override {
    if (pair.add_to_one() || pair.fill() || pair.paths() == 0) return;
    const ChannelCosts costs(pair, prices_.of_paths(pair));
    if (turns_away(pair, costs)) return;
    placer_.carry_missing(pair, costs);
    if (pair.missing() > 0) refusal_budget_.note_shortage();
  }

 private:
  // Only a pair without light-paths is refused, and only if there is a channel for it.
  bool turns_away(const Connection& pair, const ChannelCosts& costs) {
    if (!refusal_budget_.may_refuse() || !pair.lightpaths().empty() || !pair.search(pair.missing())) return false;
    const auto found = costs.cheapest(pair.missing(), kAnyCost);
    return found && refusal_budget_.refuses(found->cost, pair.missing());
  }

  int max_moves_;
  Placer placer_;
  Prices prices_;
  RefusalBudget refusal_budget_;
};

}  // namespace

std::unique_ptr<Allocator> make_adaptive(int max_moves) { return std::make_unique<Adaptive>(max_moves); }

}  // namespace eonsim
