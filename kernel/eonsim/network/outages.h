// Which links and DCs fail, and when. Failures follow a script or come at random, and depend on no decision, so all
// runs on a seed have the same ones.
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

// The outage of a node together with all its links.
Outage node_outage(const Graph& graph, int node, double start, double end);

// The scripted and the random failures of a run. All its times and rates have the same unit of time.
struct FailurePlan {
  std::vector<Outage> script = {};
  std::vector<double> cuts_of_link = {};  // how often each is cut while it is up; empty for never
  double mean_repair = 1;
};

// What is down at the present time of a run, as it goes through a plan.
class Outages {
 public:
  // Random cuts are in their steady state from `start` on.
  Outages(const Graph& graph, const FailurePlan& plan, std::uint64_t seed, double start = 0);

  // The time of the next failure or repair; infinite if there is none.
  double next() const { return next_; }
  // Applies all failures and repairs up to and including this time.
  void advance(double time);
  void add(const Outage& outage);
  // Drops all future failures and repairs, so that what is down stays down.
  void freeze();

  bool is_cut(LinkId link) const { return cuts_[link / 2] > 0; }
  bool is_cut(std::span<const LinkId> links) const;
  // For each row of Network::links, the outages that cut it now.
  std::span<const int> cuts() const { return cuts_; }
  bool dc_is_down(int node) const { return dc_outages_[node] > 0; }
  bool any() const { return open_ > 0; }
  // For each link and then each node, whether it is down.
  std::vector<bool> down_flags() const;

 private:
  struct Event {
    double time;
    int change;  // +1 for a failure, and −1 for a repair
    int link;    // a row of Network::links, or −1 for a DC
    int node;    // the DC's, or −1 for a link
  };
  // A link's own cuts and repairs, which take turns.
  struct Clock {
    double cuts;              // per unit of time, while the link is up
    double next = 0;          // the time of the next cut or repair
    std::uint64_t turns = 0;  // odd while the link is down
  };

  // A random value's index is the link's number above the bits of its turn. The last turn, never reached, draws the
  // link's first state.
  static constexpr int kTurnBits = 44;
  static constexpr std::uint64_t kFirstState = (std::uint64_t{1} << kTurnBits) - 1;

  double draw(int link, std::uint64_t turn) const;
  void apply(const Event& event);
  void schedule_next_turn(int link);
  void find_next();

  std::vector<Event> events_;  // the latest first
  std::vector<Clock> clocks_;
  double mean_repair_;
  std::uint64_t seed_;
  std::vector<int> cuts_;        // a count for each link, since outages may overlap
  std::vector<int> dc_outages_;  // a count for each node
  int open_ = 0;                 // the sum of all those counts
  double next_ = 0;
};

}  // namespace eonsim
