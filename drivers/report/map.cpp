// Nodes are drawn at their longitude and latitude. gnuplot does not keep labels apart, so they are placed here, from an
// estimate of their size in pixels.
#include "report/map.h"

#include <algorithm>
#include <numbers>

#include "eonsim/network/geography.h"
#include "eonsim/network/layout.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

constexpr std::size_t kMostLabels = 80;
constexpr double kPlotWidth = 630;  // pixels, about

// The sizes by which labels are placed, in pixels.
constexpr double kNodeRadius = 5;
constexpr double kHalfLetterWidth = 3.1;
constexpr double kHalfLabelHeight = 6;
constexpr double kLabelRise = 13;  // from a node to the middle of a label above or below it
constexpr double kLabelGap = 8;    // from a node to the near end of a label beside it

struct Box {
  double left, right, bottom, top;
  bool meets(const Box& other) const {
    return left < other.right && other.left < right && bottom < other.top && other.bottom < top;
  }
};

// Each label takes the place around its node that covers the fewest nodes and earlier labels.
std::string labels(const Network& network, const std::vector<Place>& places, double x_pixels, double y_pixels) {
  std::vector<Box> taken;
  for (const Place& place : places) {
    const double x = place.longitude * x_pixels;
    const double y = place.latitude * y_pixels;
    taken.push_back(
        {.left = x - kNodeRadius, .right = x + kNodeRadius, .bottom = y - kNodeRadius, .top = y + kNodeRadius});
  }
  std::string script;
  for (std::size_t node = 0; node < places.size(); ++node) {
    const double half = kHalfLetterWidth * static_cast<double>(network.nodes[node].name.size());
    const double x = places[node].longitude * x_pixels;
    const double y = places[node].latitude * y_pixels;
    std::vector<Box> choices;
    for (const auto& [dx, dy] : {std::pair(0.0, kLabelRise),
                                 {half + kLabelGap, 0},
                                 {-half - kLabelGap, 0},
                                 {0, -kLabelRise},
                                 {half, kLabelRise},
                                 {-half, kLabelRise},
                                 {half, -kLabelRise},
                                 {-half, -kLabelRise}}) {
      choices.push_back({.left = x + dx - half,
                         .right = x + dx + half,
                         .bottom = y + dy - kHalfLabelHeight,
                         .top = y + dy + kHalfLabelHeight});
    }
    const Box best = *std::ranges::min_element(choices, {}, [&](const Box& box) {
      return std::ranges::count_if(taken, [&](const Box& other) { return box.meets(other); });
    });
    taken.push_back(best);
    script += cat("set label ", gnuplot_text(network.nodes[node].name), " at ", exact((best.left + half) / x_pixels),
                  ',', exact((best.bottom + kHalfLabelHeight) / y_pixels), " center font ',11' front\n");
  }
  return script;
}

struct MapLayout {
  std::vector<Place> places;  // of each node
  Place centre;
  bool is_located = false;  // whether any node has a real place
};

// A network without any place is laid out by its links' lengths. In others, a node whose place cannot be guessed goes
// on a circle of one degree around the middle.
MapLayout lay_out(const Network& network) {
  const auto guessed = guess_places(network);
  std::vector<Place> known;
  for (const auto& place : guessed) {
    if (place) known.push_back(*place);
  }
  MapLayout layout;
  layout.is_located = !known.empty();
  if (!layout.is_located) {
    for (const auto [x, y] : lay_out_by_lengths(network)) layout.places.push_back({.latitude = y, .longitude = x});
    return layout;
  }
  layout.centre = middle(known);
  for (std::size_t node = 0; node < guessed.size(); ++node) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(node) / static_cast<double>(guessed.size());
    const Place on_circle = {.latitude = layout.centre.latitude + std::cos(angle),
                             .longitude = layout.centre.longitude + std::sin(angle)};
    layout.places.push_back(guessed[node].value_or(on_circle));
  }
  return layout;
}

// Each row is a line from one node to another, or a point if they are the same. The links come first, in their order.
Table map_data(const Network& network, const std::vector<Place>& places, const Roles* roles, const MapHeat* heat) {
  Table data = {"map", {{"kind"}, {"x"}, {"y"}, {"dx"}, {"dy"}, {"name"}}};
  const auto add = [&](const char* kind, int from, int to) {
    data.rows.push_back({kind, places[from].longitude, places[from].latitude,
                         places[to].longitude - places[from].longitude, places[to].latitude - places[from].latitude,
                         network.nodes[from].name});
  };
  for (const Link& link : network.links) add("link", link.from, link.to);
  for (int node = 0; node < std::ssize(places); ++node) {
    add(roles != nullptr && roles->is_dc[node] ? "dc" : "node", node, node);
    if (roles != nullptr && roles->home[node] >= 0) add("served", node, roles->home[node]);
  }
  if (heat != nullptr) {
    data.headings.push_back({"heat"});
    for (Cells& row : data.rows) row.emplace_back();
    for (const auto& [link, value] : heat->of_link) data.rows[link].back() = value;
    for (const auto& [node, value] : heat->of_node) {
      add("hot", node, node);
      data.rows.back().emplace_back(value);
    }
  }
  return data;
}

// The end of the script, which draws the rows of each kind.
std::string map_layers(const Roles* roles, const MapHeat* heat, bool has_labels) {
  std::string script;
  if (heat != nullptr)
    script += cat("set palette defined (0 '#fee8c8', 1 '#fc8d59', 2 '#7f0000')\nset cblabel ",
                  gnuplot_text(heat->label), '\n');
  // Each layer covers those before it, so the lines come before the nodes.
  std::vector<std::string> layers = {
      "(only('link')):'dx':'dy' with vectors nohead lc rgb '#bbbbbb' lw 1.2 title 'link'"};
  if (heat != nullptr && heat->of_node.empty())
    layers.emplace_back("(only('link')):'dx':'dy':'heat' with vectors nohead lw 4 lc palette notitle");
  if (roles != nullptr)
    layers.emplace_back("(only('served')):'dx':'dy' with vectors nohead ls 5 lw 1.2 dt 2 title 'served by'");
  layers.push_back(cat("(only('node')) with points ls 1 ps ", has_labels ? 0.6 : 0.3,
                       roles != nullptr ? " title 'client'" : " title 'node'"));
  if (roles != nullptr) layers.emplace_back("(only('dc')) with points ls 2 ps 0.9 title 'data centre'");
  if (heat != nullptr && !heat->of_node.empty())
    layers.emplace_back("(only('hot')):'heat' with points pt 7 ps 1.6 lc palette notitle");
  script += R"(unset grid
set key above
only(kind) = strcol('kind') eq kind ? column('y') : NaN
plot data using 'x':)" +
            join(layers, ", \\\n  data using 'x':");
  return script;
}

}  // namespace

Figure map_figure(const Network& network, const Roles* roles, const MapHeat* heat) {
  // The frame's height over its width.
  constexpr double kLeastRatio = 0.4;
  constexpr double kMostRatio = 0.9;
  // The frame's size over the nodes' extent, which leaves room for the labels.
  constexpr double kHeightMargin = 1.14;
  constexpr double kWidthMargin = 1.2;
  constexpr double kLeastDegrees = 0.01;
  constexpr double kLeastCosine = 0.2;
  constexpr int kKeyAndAxisPixels = 90;

  const auto [places, centre, is_located] = lay_out(network);
  const auto [west, east] = std::ranges::minmax(places, {}, &Place::longitude);
  const auto [south, north] = std::ranges::minmax(places, {}, &Place::latitude);
  // A degree north is drawn this much longer than a degree east, as on the globe. Sizes are in degrees east.
  const double stretch = 1 / std::max(kLeastCosine, std::cos(centre.latitude * std::numbers::pi / 180));
  const double high = (north.latitude - south.latitude) * stretch * kHeightMargin + kLeastDegrees;
  const double wide = std::max((east.longitude - west.longitude) * kWidthMargin, high / kMostRatio);
  const double ratio = std::max(kLeastRatio, high / wide);
  const auto range = [](double a, double b, double size) {
    return cat('[', exact((a + b - size) / 2), ':', exact((a + b + size) / 2), "]\n");
  };
  std::string script =
      cat("set xrange ", range(west.longitude, east.longitude, wide), "set yrange ",
          range(south.latitude, north.latitude, wide * ratio / stretch), "set size ratio ", ratio, '\n',
          is_located ? "set xlabel 'longitude (degrees)'\nset ylabel 'latitude (degrees)'\n"
                     : "unset tics\nunset border\n");
  const bool has_labels = places.size() <= kMostLabels;
  if (has_labels) script += labels(network, places, kPlotWidth / wide, kPlotWidth / wide * stretch);
  script += map_layers(roles, heat, has_labels);
  return {.name = "map",
          .caption = roles != nullptr ? "The network. Dashes join each client to the DC that serves it at the start."
                                      : "The network.",
          .data = map_data(network, places, roles, heat),
          .script = script,
          .height = static_cast<int>(kPlotWidth * ratio) + kKeyAndAxisPixels};
}

}  // namespace eonsim
