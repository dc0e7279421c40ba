// The paper's sine traffic, with a call of sin() for every value.
#pragma once

#include <cmath>
#include <vector>

#include "eonsim/flows/state.h"

namespace eonsim::naive {

// The four flows straight from their formulas, scaled to the load by adding all of them up.
class Flows {
 public:
  Flows(const Scenario& scenario, const FlowWorld& world);

  Mbps between_cities(int t, int from, int to) const { return rounded(cities_[from * nodes_ + to], t); }
  // The flow between the cities, plus that between their DCs.
  Mbps fixed(int t, int from, int to) const;
  Mbps up(int t, int client) const { return rounded(up_[client], t); }
  Mbps down(int t, int client) const { return rounded(down_[client], t); }

 private:
  struct Sine {
    double amplitude = 0;
    double omega = 0;
    double phase = 0;

    double at(int t) const { return amplitude * (std::sin(omega * t + phase) + 1); }
  };

  Mbps rounded(const Sine& sine, int t) const {
    return static_cast<Mbps>(std::floor(scale_ * sine.at(t) + 0.5)) * resolution_;
  }

  int nodes_;
  Mbps resolution_;
  double scale_;
  std::vector<Sine> cities_, dcs_, up_, down_;
};

}  // namespace eonsim::naive
