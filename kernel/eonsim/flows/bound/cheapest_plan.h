// What one pair would do if slices had prices and no limit: it rents transponders on its candidates, and pays for the
// flow that they leave unserved. The least that this can cost is h of docs/internals/bounds.md.
#pragma once

#include <array>
#include <span>

#include "eonsim/network/priced_candidates.h"

namespace eonsim {

// What it costs to leave 1 Mb/s unserved. Prices are in the same unit.
inline constexpr Price kLossPerMbps = 256;

class CheapestPlan {
 public:
  struct Rental {
    std::uint32_t path;
    int width;  // in slices, guard included
  };

  // The table of formats must outlive it.
  CheapestPlan(std::span<const Modulation> formats, int guard) : formats_(formats), guard_(guard) {}

  // Takes a pair's cheapest path of each format.
  void set_paths(std::span<const PricedPath> paths);
  // The least cost of a flow on those paths. If the search is cut short, which takes many formats that are nearly as
  // cheap as each other, it gives less than that, and never more.
  Price solve(Mbps flow);
  // Those of the best plan that solve() has found.
  std::span<const Rental> rentals() const { return std::span(best_).first(best_count_); }

 private:
  struct Offer {
    double per_mbps;  // just under the true cost, so that rounding never cuts off a better plan
    Price per_transponder;
    Price for_guard;
    Mbps rate;
    int slices;
    std::uint32_t path;
  };

  void search(int first_offer, int rented, Mbps rest, Price spent);
  void keep_if_better(int rented, Price cost);
  bool may_be_better(Price spent, Mbps rest, int offer) const;

  std::span<const Modulation> formats_;
  int guard_;
  std::array<Offer, kMaxFormats> offers_{};  // in rising order of per_mbps
  int offer_count_ = 0;
  std::array<Rental, kMaxFormats> trial_{};
  std::array<Rental, kMaxFormats> best_{};
  int best_count_ = 0;
  Price best_cost_ = 0;
  int steps_left_ = 0;
};

}  // namespace eonsim
