#include "report/map.h"

#include <algorithm>
#include <numbers>

#include "eonsim/network/geography.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

constexpr std::size_t kMostLabels = 80;
constexpr double kPlotWidth = 630;  // pixels, about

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
    taken.push_back({x - 5, x + 5, y - 5, y + 5});
  }
  std::string script;
  for (std::size_t node = 0; node < places.size(); ++node) {
    const double half = 3.1 * static_cast<double>(network.nodes[node].name.size());
    const double x = places[node].longitude * x_pixels;
    const double y = places[node].latitude * y_pixels;
    std::vector<Box> choices;
    for (const auto& [dx, dy] : {std::pair(0.0, 13.0),
                                 {half + 8, 0},
                                 {-half - 8, 0},
                                 {0, -13},
                                 {half, 13},
                                 {-half, 13},
                                 {half, -13},
                                 {-half, -13}}) {
      choices.push_back({x + dx - half, x + dx + half, y + dy - 6, y + dy + 6});
    }
    const Box best = *std::ranges::min_element(choices, {}, [&](const Box& box) {
      return std::ranges::count_if(taken, [&](const Box& other) { return box.meets(other); });
    });
    taken.push_back(best);
    script += cat("set label ", gnuplot_text(network.nodes[node].name), " at ", exact((best.left + half) / x_pixels),
                  ',', exact((best.bottom + 6) / y_pixels), " center font ',11' front\n");
  }
  return script;
}

}  // namespace

Figure map_figure(const Network& network, const Roles* roles, const MapHeat* heat) {
  const auto guessed = guess_places(network);
  const bool located = std::ranges::any_of(guessed, [](const auto& place) { return place.has_value(); });
  std::vector<Place> known;
  for (const auto& place : guessed) {
    if (place) known.push_back(*place);
  }
  const Place centre = located ? middle(known) : Place{};
  std::vector<Place> places;
  for (const auto& place : guessed) {
    const double angle =
        2 * std::numbers::pi * static_cast<double>(places.size()) / static_cast<double>(guessed.size());
    places.push_back(place.value_or(Place{centre.latitude + std::cos(angle), centre.longitude + std::sin(angle)}));
  }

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
    for (const auto& [node, value] : heat->of_node) add("hot", node, node), data.rows.back().emplace_back(value);
  }

  const auto [west, east] = std::ranges::minmax(places, {}, &Place::longitude);
  const auto [south, north] = std::ranges::minmax(places, {}, &Place::latitude);
  const double stretch = 1 / std::max(0.2, std::cos(centre.latitude * std::numbers::pi / 180));
  // The frame is between 0.4 and 0.9 times as high as wide, and a degree east shrinks as it does on the globe.
  const double high = (north.latitude - south.latitude) * stretch * 1.14 + 0.01;
  const double wide = std::max((east.longitude - west.longitude) * 1.2, high / 0.9);
  const double ratio = std::max(0.4, high / wide);
  const auto range = [](double a, double b, double size) {
    return cat('[', exact((a + b - size) / 2), ':', exact((a + b + size) / 2), "]\n");
  };
  std::string script = cat(
      "set xrange ", range(west.longitude, east.longitude, wide), "set yrange ",
      range(south.latitude, north.latitude, wide * ratio / stretch), "set size ratio ", ratio, '\n',
      located ? "set xlabel 'longitude (degrees)'\nset ylabel 'latitude (degrees)'\n" : "unset tics\nunset border\n");
  if (places.size() <= kMostLabels) script += labels(network, places, kPlotWidth / wide, kPlotWidth / wide * stretch);
  if (heat != nullptr)
    script += cat("set palette defined (0 '#fee8c8', 1 '#fc8d59', 2 '#7f0000')\nset cblabel ",
                  gnuplot_text(heat->label), '\n');
  script += cat(R"(unset grid
set key above
only(kind) = strcol('kind') eq kind ? column('y') : NaN
plot data using 'x':(only('link')):'dx':'dy' with vectors nohead lc rgb '#bbbbbb' lw 1.2 title 'link', \
  data using 'x':(only('node')) with points ls 1 ps )",
                places.size() <= kMostLabels ? 0.6 : 0.3,
                roles != nullptr ? R"( title 'client', \
  data using 'x':(only('served')):'dx':'dy' with vectors nohead ls 5 lw 1.2 dt 2 title 'served by', \
  data using 'x':(only('dc')) with points ls 2 ps 0.9 title 'data centre')"
                                 : " title 'node'");
  if (heat != nullptr) {
    script += heat->of_node.empty()
                  ? ", data using 'x':(only('link')):'dx':'dy':'heat' with vectors nohead lw 4 lc palette notitle"
                  : ", data using 'x':(only('hot')):'heat' with points pt 7 ps 1.6 lc palette notitle";
  }
  return {"map", "The network. Dashes join each client to the DC that serves it at the start.", data, script,
          static_cast<int>(kPlotWidth * ratio) + 90};
}

}  // namespace eonsim
