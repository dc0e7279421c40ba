// One iteration of the paper's model, with prices on the links in place of their limits. All pairs then decide alone,
// and what they pay, less the worth of all slices, is a loss that no allocator can go below
// (docs/internals/bounds.md).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/flows/bound/cheapest_plan.h"
#include "eonsim/flows/state.h"

namespace eonsim {

// Whether each client stays at its first DC, or may use any that it reaches, in every iteration anew.
enum class Clients : std::uint8_t { kStay, kMove };

class Relaxation {
 public:
  // What the pairs do at some prices.
  struct Response {
    Price cost = 0;   // their rents and losses
    Price worth = 0;  // of all slices
    std::vector<std::int64_t> slices_of_link;
  };

  // The world must outlive it, and have no failures.
  Relaxation(const FlowWorld& world, Clients clients);

  // The slices that each link has for light-paths.
  std::span<const int> capacities() const { return capacity_of_link_; }
  // No higher price can be of use, and none that is this high makes a sum overflow.
  Price highest_price() const { return highest_price_; }

  // Takes the flows of a frame, and returns their sum.
  std::int64_t load(std::span<const Mbps> frame);
  // It is valid until the next call. Only a response among all candidates gives a bound.
  const Response& respond(std::span<const Price> prices, Among among);

 private:
  struct Client {
    int node;
    std::vector<int> dcs;  // those that it may use
    Mbps up = 0;
    Mbps down = 0;
  };

  void add_best_service(const Client& client, std::span<const Price> prices, Among among);

  const PathSet& paths_;
  FrameLayout layout_;
  PricedCandidates candidates_;
  CheapestPlan plan_;
  std::vector<int> capacity_of_link_;
  Price highest_price_ = 0;
  std::vector<Client> clients_;
  std::vector<Mbps> fixed_flow_of_pair_;
  std::vector<Mbps> flow_of_pair_;  // with the service flows, at the DCs that the latest response chose
  Response response_;
};

}  // namespace eonsim
