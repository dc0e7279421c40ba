// Distances and centres on the globe, and a network's connected components. These need only a plain Network, so they
// can be used before there is a Graph.
#pragma once

#include <span>
#include <vector>

#include "eonsim/network.h"

namespace eonsim {

double great_circle_km(const Place& a, const Place& b);

// The centre on the globe, also across the date line.
Place middle(std::span<const Place> places);

// Each node's place. A node without one gets the middle of its neighbours that have one, until no more can be placed.
std::vector<std::optional<Place>> guess_places(const Network& network);

// For each node, the lowest-numbered node that it can reach.
std::vector<int> components(const Network& network);
int count_components(const Network& network);

}  // namespace eonsim
