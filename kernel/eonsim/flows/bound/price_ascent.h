// Looks for the prices at which an iteration's bound is highest, by subgradient ascent: a link that the pairs overfill
// gets dearer, and one with room gets cheaper. Any prices give a true bound, so nothing here needs to be exact.
#pragma once

#include <span>
#include <vector>

#include "eonsim/flows/bound/relaxation.h"

namespace eonsim {

class PriceAscent {
 public:
  struct Effort {
    int steps;
    double first_size;  // a step changes a price by up to about this share of itself
    double shrinking;   // each step's size over that of the one before
  };

  // The relaxation must outlive it.
  explicit PriceAscent(Relaxation& relaxation);

  // Goes on from the present prices, on the flows that the relaxation has now. Returns the highest ratio of cost to
  // worth that it met. Only where that is above 1 is there a loss to prove.
  double improve(const Effort& effort);
  // The prices swing about the best ones, so this is their mean over the later steps of improve().
  std::span<const Price> mean_prices() const { return mean_prices_; }

 private:
  // Fading means of the slices by which a link is overfilled, and of their square.
  struct Excess {
    double mean = 0;
    double mean_square = 0;
  };

  void move_prices(const Relaxation::Response& response, double share_of_capacity, double size);

  Relaxation& relaxation_;
  std::vector<Price> prices_;
  std::vector<Price> mean_prices_;
  std::vector<Excess> excess_of_link_;
  int steps_on_shortlists_ = 0;
};

}  // namespace eonsim
