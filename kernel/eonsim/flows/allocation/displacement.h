// Finds the slices that a pair gains most by taking from other pairs, for one more transponder. They lie beside one of
// its channels, or start on a grid of the width of one transponder and its guard.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "eonsim/flows/allocation/channel_costs.h"

namespace eonsim {

struct Displacement {
  Channel slices;
  std::optional<int> widened;  // the pair's light-path that they lie beside, if they are no channel of their own
  float gain;                  // in Mb/s, less the harm to others and the rent
};

class DisplacementSearch {
 public:
  // Must be called in each iteration, before find().
  void start_iteration(int links) { is_surveyed_.assign(links, false); }
  // Nothing if no displacement gains anything. The pair must have a candidate, and miss some of its flow.
  std::optional<Displacement> find(const Connection& pair, const ChannelCosts& costs);

 private:
  void try_widening(const Connection& pair, const ChannelCosts& costs);
  void try_new_channel(const Connection& pair, const ChannelCosts& costs, int path);
  void consider(const Connection& pair, Displacement candidate);
  float harm_of_taking(const Connection& pair, const Channel& slices, float most);
  std::span<const float> survey(const Connection& pair, LinkId link);

  Displacement best_ = {};
  std::vector<Occupant> met_;

  // A cell is a place on the grid, which is that of the first pair to search. A link is surveyed at most once in an
  // iteration, so what is known of its cells may be out of date. It only rules places out, and those that are left get
  // a close look.
  int cell_width_ = 0;
  int cells_ = 0;
  std::vector<bool> is_surveyed_;     // by link
  std::vector<float> harm_of_cell_;   // by link, then by cell: that of displacing its largest occupant
  std::vector<float> least_of_link_;  // over its cells
  std::vector<float> most_on_path_;   // by cell: over a path's links
};

}  // namespace eonsim
