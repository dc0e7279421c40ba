// Scripted failures and repairs wait in a sorted list. For random ones each link has a clock, which draws the time of
// its next cut or repair only when the last one has happened.
#include "eonsim/network/outages.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "eonsim/support/random.h"

namespace eonsim {

Outage node_outage(const Graph& graph, int node, double start, double end) {
  Outage outage = {.start = start, .end = end, .links = {}, .node = node};
  for (const LinkId link : graph.leaving(node)) outage.links.push_back(link / 2);
  return outage;
}

Outages::Outages(const Graph& graph, const FailurePlan& plan, std::uint64_t seed, double start)
    : mean_repair_(plan.mean_repair), seed_(seed), cuts_(graph.links() / 2), dc_outages_(graph.nodes()) {
  // Both times are exponential, so a link is in its steady state if it starts cut with the right probability.
  for (int link = 0; link < std::ssize(plan.cuts_of_link); ++link) {
    const double cuts = plan.cuts_of_link[link];
    const double share_down = cuts * mean_repair_ / (1 + cuts * mean_repair_);
    const bool is_down = draw(link, kFirstState) < share_down;
    clocks_.push_back({.cuts = cuts, .next = start, .turns = is_down ? 1U : 0U});
    schedule_next_turn(link);
    // The cut lies clearly before the start, so that no change of unit can round it past the first request.
    if (is_down) events_.push_back({.time = start - 1, .change = +1, .link = link, .node = -1});
  }
  for (const Outage& outage : plan.script) add(outage);
  find_next();
}

void Outages::add(const Outage& outage) {
  const auto insert = [&](const Event& event) {
    events_.insert(std::ranges::upper_bound(events_, event.time, std::greater<>(), &Event::time), event);
  };
  for (const auto& [time, change] : {std::pair(outage.start, +1), {outage.end, -1}}) {
    for (const int link : outage.links) insert({.time = time, .change = change, .link = link, .node = -1});
    if (outage.node >= 0) insert({.time = time, .change = change, .link = -1, .node = outage.node});
  }
  next_ = std::min(next_, outage.start);
}

void Outages::freeze() {
  events_.clear();
  clocks_.clear();
  find_next();
}

double Outages::draw(int link, std::uint64_t turn) const {
  return Random(seed_, Stream::kFailure)(static_cast<std::uint64_t>(link) << kTurnBits | turn);
}

void Outages::schedule_next_turn(int link) {
  Clock& clock = clocks_[link];
  const double exponential = -std::log(1 - draw(link, clock.turns));
  if (clock.turns % 2 == 1) {
    clock.next += exponential * mean_repair_;
  } else {
    clock.next += clock.cuts > 0 ? exponential / clock.cuts : HUGE_VAL;
  }
}

void Outages::apply(const Event& event) {
  if (event.link >= 0) {
    cuts_[event.link] += event.change;
  } else {
    dc_outages_[event.node] += event.change;
  }
  open_ += event.change;
}

void Outages::advance(double time) {
  while (!events_.empty() && events_.back().time <= time) {
    apply(events_.back());
    events_.pop_back();
  }
  for (int link = 0; link < std::ssize(clocks_); ++link) {
    Clock& clock = clocks_[link];
    while (clock.next <= time) {
      const bool is_up = clock.turns % 2 == 0;
      apply({.time = time, .change = is_up ? +1 : -1, .link = link, .node = -1});
      ++clock.turns;
      schedule_next_turn(link);
    }
  }
  find_next();
}

void Outages::find_next() {
  next_ = events_.empty() ? HUGE_VAL : events_.back().time;
  for (const Clock& clock : clocks_) next_ = std::min(next_, clock.next);
}

bool Outages::is_cut(std::span<const LinkId> links) const {
  return std::ranges::any_of(links, [&](LinkId link) { return is_cut(link); });
}

std::vector<bool> Outages::down_flags() const {
  std::vector<bool> all(cuts_.begin(), cuts_.end());
  all.insert(all.end(), dc_outages_.begin(), dc_outages_.end());
  return all;
}

}  // namespace eonsim
