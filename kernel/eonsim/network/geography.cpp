// The Earth is taken as a sphere. Components come from a union-find in which the lowest node of each is its root.
#include "eonsim/network/geography.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <optional>
#include <set>

namespace eonsim {
namespace {
double radians(double degrees) { return degrees * std::numbers::pi / 180; }
}  // namespace

double great_circle_km(const Place& a, const Place& b) {
  constexpr double kEarthKm = 6371;
  const double north = std::sin((radians(a.latitude) - radians(b.latitude)) / 2);
  const double east = std::sin((radians(a.longitude) - radians(b.longitude)) / 2);
  const double haversine = north * north + std::cos(radians(a.latitude)) * std::cos(radians(b.latitude)) * east * east;
  return 2 * kEarthKm * std::asin(std::min(1.0, std::sqrt(haversine)));
}

std::vector<int> components(const Network& network) {
  std::vector<int> parent(network.nodes.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int node) {
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];  // halves the way for later calls
      node = parent[node];
    }
    return node;
  };
  for (const Link& link : network.links) {
    const int a = root(link.from);
    const int b = root(link.to);
    parent[std::max(a, b)] = std::min(a, b);
  }
  for (int& node : parent) node = root(node);
  return parent;
}

int count_components(const Network& network) {
  const std::vector<int> roots = components(network);
  return static_cast<int>(std::set(roots.begin(), roots.end()).size());
}

std::vector<std::optional<Place>> guess_places(const Network& network) {
  std::vector<std::optional<Place>> places(network.nodes.size());
  std::ranges::transform(network.nodes, places.begin(), &Node::place);
  for (;;) {
    std::map<int, std::vector<Place>> neighbours;
    for (const Link& link : network.links) {
      if (places[link.from] && !places[link.to]) neighbours[link.to].push_back(*places[link.from]);
      if (places[link.to] && !places[link.from]) neighbours[link.from].push_back(*places[link.to]);
    }
    if (neighbours.empty()) return places;
    for (const auto& [node, around] : neighbours) places[node] = middle(around);
  }
}

Place middle(std::span<const Place> places) {
  double x = 0;
  double y = 0;
  double z = 0;
  for (const Place& place : places) {
    x += std::cos(radians(place.latitude)) * std::cos(radians(place.longitude));
    y += std::cos(radians(place.latitude)) * std::sin(radians(place.longitude));
    z += std::sin(radians(place.latitude));
  }
  return {.latitude = std::atan2(z, std::hypot(x, y)) / radians(1), .longitude = std::atan2(y, x) / radians(1)};
}

}  // namespace eonsim
