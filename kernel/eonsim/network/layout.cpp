// This is stress majorisation: each node in turn moves to where its distances to all
// others best match the shortest paths, and near nodes count most. It can end in a fold, so it has several starts.
#include "eonsim/network/layout.h"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "eonsim/network/graph.h"

namespace eonsim {
namespace {

using Distances = std::vector<std::vector<double>>;

double distance_between(const Point& a, const Point& b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

// Each link is drawn as the mean of its own length and the mean length, so that a cluster of short links stays legible.
Distances wanted_distances(const Network& network) {
  const Graph graph(network);
  std::int64_t mean_metres = 0;
  for (const Link& link : network.links) mean_metres += link.metres;
  mean_metres = std::max<std::int64_t>(1, mean_metres / std::ssize(network.links));
  std::vector<std::int64_t> cost_of_link(graph.links());
  for (int link = 0; link < graph.links(); ++link) cost_of_link[link] = graph.metres(link) + mean_metres;
  Distances distances(graph.nodes());
  double longest = 0;
  for (int node = 0; node < graph.nodes(); ++node) {
    for (const std::int64_t cost : graph.costs_to(node, cost_of_link)) {
      distances[node].push_back(
          cost == kUnreachable ? HUGE_VAL : static_cast<double>(cost) / static_cast<double>(2 * mean_metres));
      if (cost != kUnreachable) longest = std::max(longest, distances[node].back());
    }
  }
  // Parts that no link joins are kept just clear of each other.
  for (std::vector<double>& row : distances) std::ranges::replace(row, HUGE_VAL, longest + 1);
  return distances;
}

// x runs from one node to the node farthest from it, and y from the node that is farthest from both.
std::vector<Point> start_from(const Distances& distances, int first) {
  const auto nodes = static_cast<int>(distances.size());
  const auto second = std::ranges::max_element(distances[first]) - distances[first].begin();
  const auto clearance = [&](int node) { return std::min(distances[first][node], distances[second][node]); };
  const int third = std::ranges::max(std::views::iota(0, nodes), {}, clearance);
  std::vector<Point> points(nodes);
  for (int node = 0; node < nodes; ++node) {
    // Nodes that are alike in all three distances must not start at one point.
    constexpr double kNudge = 0.1;
    points[node] = {.x = (distances[first][node] - distances[second][node]) / 2 + kNudge * std::cos(node),
                    .y = distances[third][node] + kNudge * std::sin(node)};
  }
  return points;
}

// Moves each node once, and returns the stress that it met on the way.
double relax(const Distances& distances, std::vector<Point>& points) {
  double stress = 0;
  for (std::size_t node = 0; node < points.size(); ++node) {
    Point sum;
    double weights = 0;
    for (std::size_t other = 0; other < points.size(); ++other) {
      if (other == node) continue;
      const double wanted = distances[node][other];
      const double actual = distance_between(points[node], points[other]);
      const double weight = 1 / (wanted * wanted);
      const double stretch = actual > 0 ? wanted / actual : 0;
      sum.x += weight * (points[other].x + stretch * (points[node].x - points[other].x));
      sum.y += weight * (points[other].y + stretch * (points[node].y - points[other].y));
      weights += weight;
      stress += weight * (actual - wanted) * (actual - wanted);
    }
    points[node] = {.x = sum.x / weights, .y = sum.y / weights};
  }
  return stress;
}

// A link that passes through another node would look like two links, so such a node is moved aside.
void move_nodes_off_links(const Network& network, std::vector<Point>& points) {
  constexpr double kClearance = 0.15;
  constexpr int kRounds = 20;
  for (int round = 0; round < kRounds; ++round) {
    for (const Link& link : network.links) {
      const Point from = points[link.from];
      const double length = distance_between(from, points[link.to]);
      const Point way = {.x = (points[link.to].x - from.x) / length, .y = (points[link.to].y - from.y) / length};
      for (int node = 0; node < std::ssize(points); ++node) {
        Point& point = points[node];
        const double along = (point.x - from.x) * way.x + (point.y - from.y) * way.y;
        const double aside = (point.y - from.y) * way.x - (point.x - from.x) * way.y;
        const bool is_in_the_way = along > 0 && along < length && std::abs(aside) < kClearance;
        if (!is_in_the_way || node == link.from || node == link.to) continue;
        const double push = (std::copysign(kClearance, aside) - aside) / 2;
        point = {.x = point.x - push * way.y, .y = point.y + push * way.x};
      }
    }
  }
}

void centre_and_level(std::vector<Point>& points) {
  Point centre;
  for (const Point& point : points) {
    centre.x += point.x / static_cast<double>(points.size());
    centre.y += point.y / static_cast<double>(points.size());
  }
  double xx_less_yy = 0;
  double xy = 0;
  for (Point& point : points) {
    point = {.x = point.x - centre.x, .y = point.y - centre.y};
    xx_less_yy += point.x * point.x - point.y * point.y;
    xy += point.x * point.y;
  }
  const double tilt = std::atan2(2 * xy, xx_less_yy) / 2;  // of the principal axis
  for (Point& point : points) {
    point = {.x = point.x * std::cos(tilt) + point.y * std::sin(tilt),
             .y = point.y * std::cos(tilt) - point.x * std::sin(tilt)};
  }
}

}  // namespace

std::vector<Point> lay_out_by_lengths(const Network& network) {
  constexpr int kMostStarts = 12;
  constexpr int kMostRounds = 300;
  constexpr int kLeastRounds = 30;
  // Large networks get fewer starts and rounds, so that all together visit about so many pairs.
  constexpr int kPairsVisited = 200'000'000;
  const auto nodes = static_cast<int>(network.nodes.size());
  const int rounds = std::clamp(kPairsVisited / nodes / nodes, kLeastRounds, kMostRounds);
  const int starts = std::clamp(kPairsVisited / nodes / nodes / rounds, 1, std::min(nodes, kMostStarts));
  const Distances distances = wanted_distances(network);
  std::vector<Point> best;
  double least_stress = HUGE_VAL;
  for (int start = 0; start < starts; ++start) {
    std::vector<Point> points = start_from(distances, start * nodes / starts);
    double stress = 0;
    for (int round = 0; round < rounds; ++round) stress = relax(distances, points);
    if (stress >= least_stress) continue;
    least_stress = stress;
    best = std::move(points);
  }
  // In a larger network, the picture is too small to show the difference.
  constexpr int kMostNodesMovedAside = 150;
  if (nodes <= kMostNodesMovedAside) move_nodes_off_links(network, best);
  centre_and_level(best);
  return best;
}

}  // namespace eonsim
