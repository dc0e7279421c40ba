// This is a knapsack problem with a set-up cost, the guard, for each format that is used. It is solved by branch and
// bound, whose work does not depend on the rates' common divisor as that of a table over capacities would.
#include "eonsim/flows/bound/cheapest_plan.h"

#include <algorithm>
#include <cassert>

namespace eonsim {

void CheapestPlan::set_paths(std::span<const PricedPath> paths) {
  constexpr double kJustUnderOne = 1 - 0x1p-45;
  offer_count_ = 0;
  for (const PricedPath& priced : paths) {
    const Modulation& format = formats_[priced.format];
    const Price per_transponder = priced.price * format.slices;
    // No plan needs a transponder that costs as much as the loss of all that it could carry.
    if (per_transponder >= kLossPerMbps * format.rate) continue;
    const Offer offer = {.per_mbps = kJustUnderOne * static_cast<double>(per_transponder) / format.rate,
                         .per_transponder = per_transponder,
                         .for_guard = priced.price * guard_,
                         .rate = format.rate,
                         .slices = format.slices,
                         .path = priced.path};
    int place = offer_count_++;
    for (; place > 0 && offers_[place - 1].per_mbps > offer.per_mbps; --place) offers_[place] = offers_[place - 1];
    offers_[place] = offer;
  }
}

Price CheapestPlan::solve(Mbps flow) {
  constexpr int kMostSteps = 10'000;
  assert(flow >= 0);
  best_cost_ = kLossPerMbps * flow;
  best_count_ = 0;
  steps_left_ = kMostSteps;
  if (flow > 0) search(/*first_offer=*/0, /*rented=*/0, flow, /*spent=*/0);
  if (steps_left_ > 0) return best_cost_;
  return static_cast<Price>(offers_[0].per_mbps * flow);
}

// Tries all ways to carry `rest` with the offers from `first_offer` on. The plan so far has `rented` rentals.
void CheapestPlan::search(int first_offer, int rented, Mbps rest, Price spent) {
  for (int next = first_offer; next < offer_count_ && may_be_better(spent, rest, next); ++next) {
    const Offer& offer = offers_[next];
    const auto rent = [&](int transponders) {
      trial_[rented] = {.path = offer.path, .width = transponders * offer.slices + guard_};
      return spent + offer.for_guard + transponders * offer.per_transponder;
    };
    const int enough = (rest - 1) / offer.rate + 1;
    keep_if_better(rented + 1, rent(enough));
    // Each transponder less leaves more to dearer offers, so the first count that cannot win ends the loop.
    for (int transponders = enough - 1; transponders > 0; --transponders) {
      const Price cost = rent(transponders);
      const Mbps left = rest - transponders * offer.rate;
      if (!may_be_better(cost, left, next + 1)) break;
      if (--steps_left_ <= 0) return;
      keep_if_better(rented + 1, cost + kLossPerMbps * left);
      search(next + 1, rented + 1, left, cost);
    }
  }
}

void CheapestPlan::keep_if_better(int rented, Price cost) {
  if (cost >= best_cost_) return;
  best_cost_ = cost;
  best_count_ = rented;
  for (int k = 0; k < rented; ++k) best_[k] = trial_[k];
}

// Whether a plan could win if this offer carried all the rest without waste. Past the last offer, the rest is lost.
bool CheapestPlan::may_be_better(Price spent, Mbps rest, int offer) const {
  const double per_mbps = offer < offer_count_ ? offers_[offer].per_mbps : kLossPerMbps;
  return per_mbps * rest <= static_cast<double>(best_cost_ - 1 - spent);
}

}  // namespace eonsim
