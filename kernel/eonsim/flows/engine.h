// The engine plays the iterations of the paper's model: it reads the traffic, has it allocated and keeps the tallies.
// It lies apart from the state, so that a fork of a run need not copy the traffic's cursor or what the search
// remembers.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "eonsim/flows/profile.h"
#include "eonsim/flows/search/searcher.h"
#include "eonsim/flows/state.h"

namespace eonsim {

// It holds only scratch space, so it can serve any state of its world, on one thread at a time.
class Engine {
 public:
  Engine(const FlowWorld& world, const Traffic& traffic, Profile* profile = nullptr);

  // Prepares to play a state. Its clients may be relocated afterwards, but the state must not be assigned to.
  void follow(const State& state);
  // Plays that state up to and including iteration `last`, without relocation.
  void advance(State& state, int last);

 private:
  template <bool kProfiled>
  void iterate(State& state);
  template <bool kProfiled>
  Mbps serve(State& state, int pair);
  void load_flows(State& state);
  void drop_flows_of_failed_dcs(State& state) const;
  void count_changes(const Ledger& ledger);
  void explain_rejection(const Connection& pair, const State& state);

  const FlowWorld& world_;
  const Traffic& traffic_;
  Profile* profile_;
  std::unique_ptr<Traffic::Cursor> cursor_;
  std::shared_ptr<const PathSet> searched_paths_;  // the searcher's paths, which change when a detour comes or goes
  std::optional<Searcher> searcher_;
  std::vector<int> unsettled_;  // the pairs that the vector pass leaves to serve()
};

}  // namespace eonsim
