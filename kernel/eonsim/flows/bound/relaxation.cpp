// The pairs of a client and a DC carry no other client's service, so each client can choose its DC by itself.
#include "eonsim/flows/bound/relaxation.h"

#include <algorithm>
#include <cassert>
#include <limits>
#include <numeric>

namespace eonsim {

Relaxation::Relaxation(const FlowWorld& world, Clients clients)
    : paths_(*world.paths),
      layout_(world.traffic->layout()),
      candidates_(paths_),
      plan_(paths_.formats, world.spectrum_plan->guard),
      fixed_flow_of_pair_(paths_.pairs()) {
  assert(!world.failures);
  const Spectrum empty(world.graph->links(), *world.spectrum_plan, *world.kernels);
  for (int link = 0; link < empty.links(); ++link) capacity_of_link_.push_back(empty.free_slices(link));
  for (const Modulation& format : paths_.formats)
    highest_price_ = std::max(highest_price_, kLossPerMbps * format.rate / format.slices + 1);
  for (int node = 0; node < layout_.nodes; ++node) {
    const int home = world.roles.home[node];
    // As in a run, the service of a node without a DC goes to its pair with itself, which has no path.
    std::vector<int> dcs = {home >= 0 ? home : node};
    if (clients == Clients::kMove && home >= 0) {
      dcs = world.roles.dcs;
      std::erase_if(dcs, [&](int dc) { return !world.graph->reaches(node, dc); });
    }
    clients_.push_back({.node = node, .dcs = std::move(dcs)});
  }
}

std::int64_t Relaxation::load(std::span<const Mbps> frame) {
  std::ranges::copy(frame.first(paths_.pairs()), fixed_flow_of_pair_.begin());
  std::int64_t sum = std::reduce(fixed_flow_of_pair_.begin(), fixed_flow_of_pair_.end(), std::int64_t{0});
  for (Client& client : clients_) {
    client.up = frame[layout_.up(client.node)];
    client.down = frame[layout_.down(client.node)];
    sum += std::int64_t{client.up} + client.down;
  }
  return sum;
}

[[gnu::flatten]] const Relaxation::Response& Relaxation::respond(std::span<const Price> prices, Among among) {
  flow_of_pair_ = fixed_flow_of_pair_;
  for (const Client& client : clients_) add_best_service(client, prices, among);

  response_.cost = 0;
  response_.worth = std::inner_product(prices.begin(), prices.end(), capacity_of_link_.begin(), Price{0});
  response_.slices_of_link.assign(prices.size(), 0);
  for (int pair = 0; pair < paths_.pairs(); ++pair) {
    if (flow_of_pair_[pair] == 0) continue;
    plan_.set_paths(candidates_.cheapest(pair, prices, among));
    response_.cost += plan_.solve(flow_of_pair_[pair]);
    for (const CheapestPlan::Rental& rental : plan_.rentals()) {
      for (const LinkId link : paths_.links(rental.path)) response_.slices_of_link[link] += rental.width;
    }
  }
  return response_;
}

// Adds the client's service flows to its pairs with the DC at which they raise the cost least.
void Relaxation::add_best_service(const Client& client, std::span<const Price> prices, Among among) {
  const auto up_pair = [&](int dc) { return client.node * layout_.nodes + dc; };
  const auto down_pair = [&](int dc) { return dc * layout_.nodes + client.node; };
  const auto rise_in_cost = [&](int pair, Mbps service) {
    plan_.set_paths(candidates_.cheapest(pair, prices, among));
    return plan_.solve(fixed_flow_of_pair_[pair] + service) - plan_.solve(fixed_flow_of_pair_[pair]);
  };
  const auto rise_at = [&](int dc) {
    return rise_in_cost(up_pair(dc), client.up) + rise_in_cost(down_pair(dc), client.down);
  };
  int best = client.dcs[0];
  if (client.dcs.size() > 1) {
    Price least = std::numeric_limits<Price>::max();
    for (const int dc : client.dcs) {
      if (const Price rise = rise_at(dc); rise < least) {
        least = rise;
        best = dc;
      }
    }
  }
  flow_of_pair_[up_pair(best)] += client.up;
  flow_of_pair_[down_pair(best)] += client.down;
}

}  // namespace eonsim
