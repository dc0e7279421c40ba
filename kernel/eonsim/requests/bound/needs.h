// A request's need is the least spectrum that it takes on any of its candidates, when each link's slices count with a
// weight. The requests that are carried at one time cannot need more than all links have, by the same weights.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "eonsim/network/priced_candidates.h"
#include "eonsim/requests/world.h"

namespace eonsim {

// A whole number for each directed link.
using LinkWeights = std::vector<Price>;

// Requests of one kind have the same pair, and the same width in each format.
struct RequestKind {
  int pair;
  std::span<const int> width_of_format;
};

class Needs {
 public:
  struct Need {
    Price weighted_slices = std::numeric_limits<Price>::max();
    std::uint32_t path = 0;
    int width = 0;
  };

  // The world must outlive it.
  explicit Needs(const RequestWorld& world);

  const PathSet& paths() const { return paths_; }
  // The slices that each link has for light-paths. Of two directions that share a spectrum, the second has none.
  std::span<const int> capacities() const { return capacity_of_link_; }
  Price weighted_capacity(const LinkWeights& weights) const;

  // Whether it has a candidate on which it is no wider than a band.
  bool can_be_carried(const RequestKind& kind) const;
  // The need of each kind, valid until the next call. They must all be ones that can be carried, and it is fastest if
  // those of a pair lie together. Only needs among all candidates give a bound.
  std::span<const Need> of(std::span<const RequestKind> kinds, const LinkWeights& weights, Among among);

 private:
  const PathSet& paths_;
  int band_slices_;
  std::vector<int> capacity_of_link_;
  PricedCandidates candidates_;
  std::vector<Need> needs_;
};

}  // namespace eonsim
