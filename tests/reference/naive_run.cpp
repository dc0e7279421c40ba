// The naive run of the paper's model. It visits every pair in every iteration, and remembers no failed search.
#include "reference/naive_run.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "eonsim/support/random.h"
#include "reference/naive_network.h"
#include "reference/naive_setup.h"
#include "reference/naive_traffic.h"

namespace eonsim::naive {
namespace {

class PlainTdrsa {
 public:
  PlainTdrsa(const Scenario& scenario, const FlowWorld& world)
      : scenario_(scenario),
        world_(world),
        formats_(formats_of(scenario)),
        spectrum_(empty_spectrum(scenario, world.graph->network(), /*cores=*/1, /*is_shared=*/false).spectrum),
        held_(world.paths->first_path_of_pair.size() - 1) {
    for (int pair = 0; pair < std::ssize(held_); ++pair) routes_.push_back(routes_of(pair));
  }

  std::optional<Path> way_between(int from, int to) const {
    for (const Path& path : paths(world_.graph->network(), from, to, INT32_MAX)) {
      if (!is_cut(path)) return path;
    }
    return std::nullopt;
  }

  void cut(const std::set<int>& links) {
    if (links == cut_) return;
    cut_ = links;
    for (int pair = 0; pair < std::ssize(held_); ++pair) {
      const std::vector<Route> routes = routes_of(pair);
      const bool changed = !std::ranges::equal(routes, routes_[pair], {}, &Route::links, &Route::links);
      for (auto index = std::ssize(held_[pair]) - 1; index >= 0; --index) {
        if (changed || is_cut(routes_[pair][held_[pair][index].channel.path].links)) release(pair, index);
      }
      routes_[pair] = routes;
    }
  }

  Mbps carried(int pair) const {
    Mbps sum = 0;
    for (const Lightpath& lightpath : held_[pair]) sum += lightpath.carried;
    return sum;
  }

  // Returns the rate rejected.
  Mbps raise(int pair, Mbps flow) {
    std::vector<Lightpath>& held = held_[pair];
    Mbps more = flow - carried(pair);
    // Step 1 adds to the oldest light-path with room for all of it.
    for (Lightpath& lightpath : held) {
      if (lightpath.carried + more > lightpath.capacity) continue;
      lightpath.carried += more;
      return 0;
    }
    // Step 2 replaces all light-paths by one.
    if (add(pair, flow)) {
      while (held.size() > 1) release(pair, 0);
      return 0;
    }
    if (held.empty()) return more;
    // Step 3 replaces one light-path, the newest first.
    for (auto index = std::ssize(held) - 1; index >= 0; --index) {
      if (!add(pair, held[index].carried + more)) continue;
      release(pair, index);
      return 0;
    }
    // Step 4 fills spare capacity.
    for (Lightpath& lightpath : held) {
      const Mbps part = std::min(more, lightpath.capacity - lightpath.carried);
      lightpath.carried += part;
      more -= part;
    }
    // Step 5 adds a light-path for the rest.
    if (more == 0 || add(pair, more)) return 0;
    return more;
  }

  void lower(int pair, Mbps flow) {
    while (carried(pair) > flow) {
      Lightpath& newest = held_[pair].back();
      newest.carried -= std::min(newest.carried, carried(pair) - flow);
      if (newest.carried == 0) release(pair, std::ssize(held_[pair]) - 1);
    }
  }

 private:
  struct Route {
    Path links;
    Format format;
  };

  bool is_cut(std::span<const LinkId> links) const {
    return std::ranges::any_of(links, [&](LinkId link) { return cut_.contains(link / 2); });
  }

  bool add(int pair, Mbps rate) {
    for (int rank = 0; rank < std::ssize(routes_[pair]); ++rank) {
      const auto& [links, format] = routes_[pair][rank];
      const int transponders = format.transponders(rate / 1000.0);
      const int width = transponders * format.slices + *scenario_.guard;
      const int first = is_cut(links) ? -1 : spectrum_.first_fit(links, width);
      if (first < 0) continue;
      spectrum_.occupy(links, first, width);
      held_[pair].push_back({{rank, first, width}, static_cast<Mbps>(transponders * format.gbps * 1000), rate});
      return true;
    }
    return false;
  }

  void release(int pair, std::ptrdiff_t index) {
    const Channel channel = held_[pair][index].channel;
    spectrum_.release(routes_[pair][channel.path].links, channel.first, channel.width);
    held_[pair].erase(held_[pair].begin() + index);
  }

  Route route_over(const Path& links, std::optional<double> gsnr_db) const {
    std::int64_t metres = 0;
    for (const LinkId link : links) metres += world_.graph->network().links[link / 2].metres;
    return {links, working_formats_on(formats_, metres, gsnr_db, scenario_.margin).densest()};
  }

  std::vector<Route> routes_of(int pair) const {
    const PathSet& all = *world_.paths;
    std::vector<Route> routes;
    for (std::uint32_t path = all.first_path_of_pair[pair]; path < all.first_path_of_pair[pair + 1]; ++path) {
      const auto gsnr_db = scenario_.physics != "reach" ? std::optional(all.gsnr_of_path[path]) : std::nullopt;
      routes.push_back(route_over({all.links(path).begin(), all.links(path).end()}, gsnr_db));
    }
    if (routes.empty() || !std::ranges::all_of(routes, [&](const Route& route) { return is_cut(route.links); }))
      return routes;
    const auto detour = way_between(pair / all.nodes, pair % all.nodes);
    if (!detour) return routes;
    return {route_over(*detour, std::nullopt)};
  }

  std::set<int> cut_;
  std::vector<std::vector<Route>> routes_;
  const Scenario& scenario_;
  const FlowWorld& world_;
  std::vector<Format> formats_;
  SliceTable spectrum_;
  std::vector<std::vector<Lightpath>> held_;
};

std::vector<double> true_future(const Scenario& scenario, const Flows& flows, const std::vector<int>& dc_of, int now) {
  const int nodes = static_cast<int>(dc_of.size());
  std::vector<double> q(nodes);
  for (int t = now; t < now + *scenario.alpha && t <= *scenario.iterations; ++t) {
    for (int node = 0; node < nodes; ++node) {
      if (scenario.dc_load == "node") {
        for (int other = 0; other < nodes; ++other)
          q[node] += flows.fixed(t, node, other) + flows.fixed(t, other, node);
      }
      if (dc_of[node] < 0) continue;
      q[node] += flows.up(t, node) + flows.down(t, node);
      q[dc_of[node]] += flows.up(t, node) + flows.down(t, node);
    }
  }
  return q;
}

// The move of one of the paper's policies. As in the paper, r is each node's rejected traffic and q its forecast.
std::optional<Move> choose(const Scenario& scenario, const FlowWorld& world, const std::vector<int>& dc_of,
                           const std::vector<double>& r, const std::vector<double>& q, int now) {
  const double beta_r = scenario.beta_r.value_or(0);
  const double beta_t = scenario.beta_t.value_or(0);
  double all_r = 0;
  double all_q = 0;
  for (const int dc : world.roles.dcs) {
    all_r += r[dc];
    all_q += q[dc];
  }
  std::vector<std::tuple<double, int, int>> qualified;
  for (const int from : world.roles.dcs) {
    for (const int to : world.roles.dcs) {
      const double dr = r[from] - r[to];
      const double dq = q[from] - q[to];
      if (!world.graph->reaches(from, to)) continue;
      if (scenario.policy.starts_with("rb") && dr > beta_r * all_r) qualified.emplace_back(-dr, from, to);
      if (scenario.policy.starts_with("tb") && dq > beta_t * all_q) qualified.emplace_back(-dq, from, to);
      if (scenario.policy.starts_with("h") && dr > beta_r * all_r && std::abs(dq) > beta_t * all_q)
        qualified.emplace_back(-(beta_r * dr + beta_t * std::abs(dq)), from, to);
    }
  }
  if (qualified.empty()) return std::nullopt;
  const auto [score, from, to] = std::ranges::min(qualified);

  const std::string rule = scenario.policy.substr(scenario.policy.find('/') + 1);
  std::vector<std::pair<double, int>> clients;
  for (int node = 0; node < world.graph->nodes(); ++node) {
    auto key = static_cast<double>(world.graph->path_metres(node, rule == "mind" ? to : from));
    if (rule == "minr" || rule == "maxr") key = r[node];
    if (rule == "mint" || rule == "maxt") key = q[node];
    if (dc_of[node] == from) clients.emplace_back(rule.starts_with("max") ? -key : key, node);
  }
  if (clients.empty()) return std::nullopt;
  const int drawn = Random(scenario.seed, Stream::kRelocation).below(static_cast<int>(clients.size()), now);
  return Move{(rule == "rand" ? clients[drawn] : std::ranges::min(clients)).second, to};
}

// For scripted outages, and without a policy. It lists the nodes whose DC is down, and returns whether anything is.
bool apply_outages(const FlowWorld& world, int t, PlainTdrsa& allocator, std::vector<int>& dc_of,
                   std::set<int>& nodes) {
  std::set<int> links;
  for (const Outage& outage : world.failures->script) {
    if (t < outage.start || t >= outage.end) continue;
    links.insert(outage.links.begin(), outage.links.end());
    if (outage.node >= 0) nodes.insert(outage.node);
  }
  allocator.cut(links);
  dc_of = world.roles.home;
  for (int client = 0; client < std::ssize(dc_of); ++client) {
    if (!nodes.contains(dc_of[client])) continue;
    std::set<std::pair<double, int>> others = {{HUGE_VAL, -1}};
    for (const int dc : world.roles.dcs) {
      if (!nodes.contains(dc) && allocator.way_between(client, dc))
        others.emplace(world.graph->distance_km(client, dc), dc);
    }
    dc_of[client] = others.begin()->second;
  }
  return links.size() + nodes.size() > 0;
}

}  // namespace

Metrics simulate(const Scenario& scenario, const FlowWorld& world) {
  const int nodes = world.graph->nodes();
  const Flows flows(scenario, world);
  PlainTdrsa allocator(scenario, world);
  std::vector<int> dc_of = world.roles.home;
  std::vector<double> rejected_at(nodes);
  Metrics sums;
  double all_flow = 0;
  double active = 0;
  double outage_flow = 0;
  // A client without a DC sends to itself, where no path leads.
  const auto is_served = [&](int client, int dc) { return (dc_of[client] >= 0 ? dc_of[client] : client) == dc; };
  for (int t = 1; t <= *scenario.iterations; ++t) {
    if (scenario.policy != "none" && t >= scenario.t_start && t % *scenario.alpha == 0) {
      if (const auto move = choose(scenario, world, dc_of, rejected_at, true_future(scenario, flows, dc_of, t), t)) {
        dc_of[move->client] = move->dc;
        ++sums.relocations;
      }
      rejected_at.assign(nodes, 0);
    }
    std::set<int> failed;
    const bool in_outage = world.failures && apply_outages(world, t, allocator, dc_of, failed);
    const double flow_before = all_flow;
    double offered = 0;
    double rejected = 0;
    for (int pair = 0; pair < nodes * nodes; ++pair) {
      const int i = pair / nodes;
      const int j = pair % nodes;
      const Mbps fixed =
          failed.contains(i) || failed.contains(j) ? flows.between_cities(t, i, j) : flows.fixed(t, i, j);
      const Mbps flow = fixed + (is_served(i, j) ? flows.up(t, i) : 0) + (is_served(j, i) ? flows.down(t, j) : 0);
      all_flow += flow;
      active += flow > 0 ? 1 : 0;
      allocator.lower(pair, flow);
      if (flow == allocator.carried(pair)) continue;
      offered += flow - allocator.carried(pair);
      const Mbps lost = allocator.raise(pair, flow);
      rejected += lost;
      rejected_at[i] += lost;
      rejected_at[j] += lost;
      sums.blocked_pairs += lost > 0 ? 1 : 0;
    }
    sums.bbp += offered > 0 ? rejected / offered : 0;
    sums.unserved += rejected;
    if (in_outage) {
      outage_flow += all_flow - flow_before;
      sums.outage_unserved += rejected;
    }
  }
  return {.bbp = sums.bbp / *scenario.iterations,
          .unserved = sums.unserved / std::max(all_flow, 1.0),
          .blocked_pairs = sums.blocked_pairs / std::max(active, 1.0),
          .relocations = sums.relocations,
          .outage_unserved = world.failures ? sums.outage_unserved / outage_flow : 0};
}

}  // namespace eonsim::naive
