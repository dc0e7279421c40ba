// A heap holds the spurs of the accepted paths. The cheapest is taken off it, and if it is only a bound, its path is
// found. It is accepted if it is still the cheapest, and then adds spurs of its own. Among paths of equal cost, the one
// with the lowest sequence of link numbers comes first.
#include "eonsim/network/yen.h"

#include <algorithm>

namespace eonsim {
namespace {

// A cost has the first criterion in its high bits and the second below, so that one sum orders paths by both. By
// length, a path of 5 m in 2 hops costs (5 << 16) + 2.
constexpr int kBitsForHops = 16;
constexpr int kBitsForMetres = 42;

}  // namespace

Yen::Yen(const Graph& graph, int target, PathOrder order, const FormatRule& rule)
    : graph_(graph),
      target_(target),
      rule_(order == PathOrder::kCost ? rule : FormatRule()),
      cost_(graph.links()),
      onward_(graph.nodes()),
      on_root_(graph.nodes()),
      reached_(graph.nodes()),
      travelled_(graph.nodes()) {
  for (int link = 0; link < graph.links(); ++link) {
    const std::int64_t metres = graph.metres(link);
    cost_[link] =
        order == PathOrder::kLength ? (metres << kBitsForHops) + 1 : (std::int64_t{1} << kBitsForMetres) + metres;
  }
  remaining_ = graph.costs_to(target, cost_);
  for (int node = 0; node < graph.nodes(); ++node) {
    const auto leaving = graph.leaving(node);
    const auto tight = std::ranges::find_if(
        leaving, [&](LinkId link) { return cost_[link] + remaining_[graph.head(link)] == remaining_[node]; });
    if (tight != leaving.end()) onward_[node] = *tight;
  }
}

int Yen::find(int source, int count, std::vector<LinkId>& links, std::vector<std::uint16_t>& hops) {
  if (source == target_ || remaining_[source] == kUnreachable) return 0;
  source_ = source;
  pool_.clear();
  accepted_.clear();
  queue_.assign(1, {.cost = remaining_[source]});
  while (!queue_.empty()) {
    std::ranges::pop_heap(queue_, [&](const Spur& a, const Spur& b) { return comes_after(a, b); });
    Spur spur = queue_.back();
    queue_.pop_back();
    if (spur.hops == 0) {
      if (!resolve(spur)) continue;
      if (!queue_.empty() && comes_after(spur, queue_.front())) {
        push(spur);
        continue;
      }
    }
    accepted_.push_back(spur);
    if (std::ssize(accepted_) == count) break;
    branch(static_cast<int>(accepted_.size()) - 1);
  }
  if (!rule_.formats.empty()) sort_by_cost();
  for (const Spur& path : accepted_) {
    links.insert(links.end(), links_of(path).begin(), links_of(path).end());
    hops.push_back(path.hops);
  }
  return static_cast<int>(accepted_.size());
}

void Yen::sort_by_cost() {
  std::ranges::stable_sort(accepted_, {}, [&](const Spur& path) {
    const int chosen = rule_.rate(graph_, links_of(path)).format;
    if (chosen < 0) return HUGE_VAL;
    const Modulation& format = rule_.formats[chosen];
    return static_cast<double>(path.hops * format.slices) / format.rate;  // equal fractions give equal quotients
  });
}

// At equal cost a bound, having no links, comes first: it may yet turn into the lowest sequence.
bool Yen::comes_after(const Spur& a, const Spur& b) const {
  return a.cost != b.cost ? a.cost > b.cost : std::ranges::lexicographical_compare(links_of(b), links_of(a));
}

void Yen::push(const Spur& spur) {
  queue_.push_back(spur);
  std::ranges::push_heap(queue_, [&](const Spur& a, const Spur& b) { return comes_after(a, b); });
}

// Queues a bound for each node at which a path could leave this accepted one. By Lawler's rule, the nodes before its
// own spur node are skipped, since its ancestors have queued those.
void Yen::branch(int parent) {
  const Spur& path = accepted_[parent];
  ++stamp_;
  int node = source_;
  std::int64_t root_cost = 0;
  for (int root_hops = 0; root_hops < path.hops; ++root_hops) {
    on_root_[node] = stamp_;
    const int exit = root_hops >= path.root_hops ? best_exit(node, parent, root_hops) : -1;
    if (exit >= 0) {
      push({.cost = root_cost + cost_[exit] + remaining_[graph_.head(exit)], .parent = parent, .root_hops = root_hops});
    }
    const LinkId link = pool_[path.start + root_hops];
    root_cost += cost_[link];
    node = graph_.head(link);
  }
}

// Whether an accepted path with the same root already leaves by this link.
bool Yen::is_taken(int parent, int root_hops, LinkId link) const {
  for (; parent >= 0; parent = accepted_[parent].parent) {
    if (pool_[accepted_[parent].start + root_hops] == link) return true;
    if (accepted_[parent].root_hops != root_hops) break;
  }
  return false;
}

// The link out of the spur node with the lowest bound, among those that are not taken and avoid the root; or −1.
int Yen::best_exit(int node, int parent, int root_hops) const {
  int best = -1;
  std::int64_t least = kUnreachable;
  for (const LinkId link : graph_.leaving(node)) {
    const int next = graph_.head(link);
    if (on_root_[next] == stamp_ || cost_[link] + remaining_[next] >= least || is_taken(parent, root_hops, link))
      continue;
    least = cost_[link] + remaining_[next];
    best = link;
  }
  return best;
}

// Turns a bound into its path and its true cost. Returns false if there is no such path.
bool Yen::resolve(Spur& spur) {
  spur.start = static_cast<int>(pool_.size());
  int node = source_;
  std::int64_t root_cost = 0;
  ++stamp_;
  on_root_[node] = stamp_;
  for (int hop = 0; hop < spur.root_hops; ++hop) {
    const LinkId link = pool_[accepted_[spur.parent].start + hop];
    pool_.push_back(link);
    root_cost += cost_[link];
    node = graph_.head(link);
    on_root_[node] = stamp_;
  }
  pool_.push_back(best_exit(node, spur.parent, spur.root_hops));
  if (!follow_tree(graph_.head(pool_.back()))) {
    pool_.resize(spur.start + spur.root_hops);
    spur.cost = root_cost + search(node, spur);
    if (spur.cost >= kUnreachable) return false;
    trace(node, node, spur);
  }
  spur.hops = static_cast<int>(pool_.size()) - spur.start;
  return true;
}

// Appends the tree's path from the node to pool_. Gives up and returns false if that runs into the root.
bool Yen::follow_tree(int node) {
  for (; node != target_; node = graph_.head(onward_[node])) {
    if (on_root_[node] == stamp_) return false;
    pool_.push_back(onward_[node]);
  }
  return true;
}

// The least cost from the spur node to the target without touching the root, or kUnreachable. This A* goes on through
// all ties, so that trace() sees every cheapest path.
std::int64_t Yen::search(int origin, const Spur& spur) {
  std::int64_t best = kUnreachable;
  travelled_[origin] = 0;
  frontier_.assign(1, {remaining_[origin], origin});
  while (!frontier_.empty() && frontier_.front().first <= best) {
    std::ranges::pop_heap(frontier_, std::greater<>());
    const auto [bound, node] = frontier_.back();
    frontier_.pop_back();
    if (node == target_) best = bound;
    if (node == target_ || bound > travelled_[node] + remaining_[node]) continue;
    for (const LinkId link : graph_.leaving(node)) {
      const int next = graph_.head(link);
      const std::int64_t cost = travelled_[node] + cost_[link];
      if (on_root_[next] == stamp_ || (reached_[next] == stamp_ && travelled_[next] <= cost)) continue;
      if (node == origin && is_taken(spur.parent, spur.root_hops, link)) continue;
      reached_[next] = stamp_;
      travelled_[next] = cost;
      frontier_.emplace_back(cost + remaining_[next], next);
      std::ranges::push_heap(frontier_, std::greater<>());
    }
  }
  return best;
}

// Appends a cheapest path of the last search to pool_. It goes depth first in the order of link numbers, so the first
// to arrive has the lowest sequence.
bool Yen::trace(int node, int origin, const Spur& spur) {
  if (node == target_) return true;
  for (const LinkId link : graph_.leaving(node)) {
    const int next = graph_.head(link);
    if (reached_[next] != stamp_ || travelled_[next] != travelled_[node] + cost_[link]) continue;
    if (node == origin && is_taken(spur.parent, spur.root_hops, link)) continue;
    pool_.push_back(link);
    if (trace(next, origin, spur)) return true;
    pool_.pop_back();
  }
  reached_[node] = 0;  // a dead end, which need not be tried again
  return false;
}

}  // namespace eonsim
