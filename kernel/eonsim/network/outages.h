// What fails, and when. It depends on no decision, so all runs on a seed meet the same.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "eonsim/network/graph.h"

namespace eonsim {

// From `start` up to `end`, these rows of Network::links are cut, and any DC at this node is down.
struct Outage {
  double start;
  double end;
  std::vector<int> links;
  int node = -1;
};

// Of a node with all its links.
Outage node_outage(const Graph& graph, int node, double start, double end);

// In one unit of time.
struct FailurePlan {
  std::vector<Outage> script = {};
  std::vector<double> cuts_of_link = {};  // how often each is cut while it is up; empty for never
  double mean_repair = 1;
};

// A run's way through a plan.
class Outages {
 public:
  // Random cuts are in their steady state from `start` on.
  Outages(const Graph& graph, const FailurePlan& plan, std::uint64_t seed, double start = 0);

  // The time of the next failure or repair; infinite if there is none.
  double next() const { return next_; }
  // Makes all that happen up to this time.
  void advance(double time);
  void add(const Outage& outage);
  // Things stay as they are.
  void freeze();

  bool is_cut(LinkId link) const { return cuts_[link / 2] > 0; }
  bool is_cut(std::span<const LinkId> links) const;
  // For each row of Network::links, the outages that cut it now.
  std::span<const int> cuts() const { return cuts_; }
  bool dc_is_down(int node) const { return dc_outages_[node] > 0; }
  bool any() const { return open_ > 0; }
  // For each link and then each node, whether it is down.
  std::vector<bool> pattern() const;

 private:
  struct Event {
    double time;
    int change;
    int link;  // or −1
    int node;
  };
  // A link's own cuts and repairs, which take turns.
  struct Clock {
    double cuts;
    double next = 0;
    std::uint64_t turns = 0;
  };

  // A random value's index is the link's number above the bits of its turn. The last turn, never reached, draws the
  // link's first state.
  static constexpr int kTurnBits = 44;
  static constexpr std::uint64_t kFirstState = (std::uint64_t{1} << kTurnBits) - 1;

  double draw(int link, std::uint64_t turn) const;
  void apply(const Event& event);
  void wind(int link);
  void find_next();

  std::vector<Event> events_;  // the latest first
  std::vector<Clock> clocks_;
  double mean_repair_;
  std::uint64_t seed_;
  std::vector<int> cuts_;  // outages may overlap, so these count them
  std::vector<int> dc_outages_;
  int open_ = 0;
  double next_ = 0;
};

}  // namespace eonsim
