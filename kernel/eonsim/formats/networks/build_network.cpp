// Turns a draft into a network by the rules for untidy networks in docs/reference/inputs.md. Each rule is a function,
// and build_network() at the end gives their order.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "eonsim/formats/networks/count_row.h"
#include "eonsim/formats/networks/directions.h"
#include "eonsim/formats/networks/draft.h"
#include "eonsim/network/geography.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

void name_nodes(Draft& draft, ReadContext& context) {
  std::set<std::string> given;
  for (DraftNode& entry : draft.nodes) {
    std::string& name = entry.node.name;
    std::ranges::replace_if(name, [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; }, ' ');
    name = trim(name).empty() ? "unnamed" : std::string(trim(name));
    given.insert(name);
  }
  std::map<std::string, int> uses;
  int renamed = 0;
  for (DraftNode& entry : draft.nodes) {
    int& use = uses[entry.node.name];
    if (++use == 1) continue;
    while (given.contains(cat(entry.node.name, '#', use))) ++use;
    entry.node.name = cat(entry.node.name, '#', use);
    ++renamed;
  }
  context.count(draft.file, renamed, "nodes with a repeated name, which got #2, #3 and so on after it");
}

std::optional<double> direct_km(const Draft& draft, const DraftLink& link) {
  const auto& a = draft.nodes[link.from].node.place;
  const auto& b = draft.nodes[link.to].node.place;
  return a && b ? std::optional(great_circle_km(*a, *b)) : std::nullopt;
}

void check_zero_lengths(const Draft& draft) {
  constexpr double kHalfMetreKm = 0.0005;
  constexpr double kSamePlaceKm = 2;
  for (const DraftLink& link : draft.links) {
    if (link.from == link.to || !link.km || *link.km >= kHalfMetreKm) continue;
    if (const auto apart = direct_km(draft, link); apart && *apart < kSamePlaceKm) continue;
    refuse_at(draft.file, link.line, "the length '", exact(*link.km),
              "' is zero in whole metres, but the nodes are not at one place");
  }
}

// In any format, 0, 0 is a default and no place if all the nodes that have coordinates lie there.
void drop_zero_coordinates(Draft& draft, ReadContext& context) {
  const auto is_placed = [](const DraftNode& entry) { return entry.node.place.has_value(); };
  const auto is_at_zero = [](const DraftNode& entry) {
    return entry.node.place && entry.node.place->latitude == 0 && entry.node.place->longitude == 0;
  };
  const auto at_zero = std::ranges::count_if(draft.nodes, is_at_zero);
  const bool all_at_zero = at_zero > 1 && at_zero == std::ranges::count_if(draft.nodes, is_placed);
  if (!draft.zero_is_unplaced && !all_at_zero) return;
  for (DraftNode& entry : draft.nodes) {
    if (is_at_zero(entry)) entry.node.place.reset();
  }
  context.count(draft.file, at_zero, "nodes at latitude 0 and longitude 0, taken to have no coordinates");
}

void drop_drawing_coordinates(Draft& draft, ReadContext& context) {
  bool has_places = false;
  bool drawing = draft.drawing;
  for (const DraftNode& entry : draft.nodes) {
    if (!entry.node.place) continue;
    const auto [latitude, longitude] = *entry.node.place;
    drawing |= std::abs(latitude) > 90 || longitude < -180 || longitude > 360;
    has_places = true;
  }
  // No fibre is much shorter than the great circle.
  const auto too_short = std::ranges::count_if(
      draft.links, [&](const DraftLink& link) { return link.km && *link.km < direct_km(draft, link).value_or(0) / 2; });
  if (!has_places || !(drawing || 2 * too_short > std::ssize(draft.links))) return;
  for (DraftNode& entry : draft.nodes) entry.node.place.reset();
  context.note(draft.file, "the coordinates are those of a drawing, not degrees, and are ignored");
}

void apply_cities(Draft& draft, const Draft& cities) {
  std::map<std::string, int> number_of_name;
  for (int k = 0; k < std::ssize(cities.nodes); ++k) number_of_name[cities.nodes[k].id] = k;
  std::vector<DraftNode> nodes = cities.nodes;
  std::vector<int> renumbered;
  for (const DraftNode& entry : draft.nodes) {
    const auto city = number_of_name.find(entry.node.name);
    if (city == number_of_name.end())
      refuse_at(draft.file, entry.line, "unknown node ", quote(entry.node.name), ": it is not in ", cities.file);
    if (!nodes[city->second].node.place) nodes[city->second].node.place = entry.node.place;
    renumbered.push_back(city->second);
  }
  draft.nodes = std::move(nodes);
  for (DraftLink& link : draft.links) {
    link.from = renumbered[link.from];
    link.to = renumbered[link.to];
  }
}

// A weight may be a length, a cost or a capacity, so it is taken for the first only if nothing else gives one.
void use_weights(Draft& draft, const LengthRules& rules, ReadContext& context) {
  const auto all = [&](const auto& test) { return std::ranges::all_of(draft.links, test); };
  if (all([](const DraftLink& link) { return !link.weight; })) return;
  const bool needed =
      !rules.default_km && all([&](const DraftLink& link) { return !link.km && !direct_km(draft, link); });
  if (!needed || !all([](const DraftLink& link) { return link.weight > 0 && link.weight <= kMaxLinkKm; }) ||
      all([](const DraftLink& link) { return link.weight == 1; })) {
    context.note(draft.file, "the links' 'weight' is not used; --columns km=weight makes it their length");
    return;
  }
  for (DraftLink& link : draft.links) link.km = link.weight;
  context.note(draft.file, "the links' 'weight' is read as their length in km");
}

Network network_of(const Draft& draft) {
  Network network;
  for (const DraftNode& entry : draft.nodes) network.nodes.push_back(entry.node);
  for (const DraftLink& link : draft.links)
    network.links.push_back({link.from, link.to, std::llround(link.km.value_or(0) * 1000)});
  if (std::ranges::any_of(draft.links, [](const DraftLink& link) { return link.slices + link.slices_back > 0; })) {
    for (const DraftLink& link : draft.links)
      network.link_slices.insert(network.link_slices.end(),
                                 {link.slices, link.slices_back > 0 ? link.slices_back : link.slices});
  }
  if (std::ranges::any_of(draft.links, [](const DraftLink& link) { return !link.spans.empty(); })) {
    for (const DraftLink& link : draft.links)
      network.link_spans.insert(network.link_spans.end(),
                                {link.spans, link.spans_back.empty() ? link.spans : link.spans_back});
  }
  return network;
}

void fill_lengths(Draft& draft, const LengthRules& rules, ReadContext& context) {
  const Network bare = network_of(draft);
  const auto places = guess_places(bare);
  // A component needs two different known places. With one, all its nodes would be guessed to lie there.
  const std::vector<int> part = components(bare);
  std::map<int, std::set<std::pair<double, double>>> places_of_part;
  for (std::size_t node = 0; node < part.size(); ++node) {
    if (const auto& place = bare.nodes[node].place)
      places_of_part[part[node]].emplace(place->latitude, place->longitude);
  }
  int measured = 0;
  int defaulted = 0;
  int guessed = 0;
  for (DraftLink& link : draft.links) {
    if (link.km) continue;
    const bool located = direct_km(draft, link).has_value();
    if (!located && rules.default_km) {
      link.km = rules.default_km;
      ++defaulted;
      continue;
    }
    if (!located && places_of_part[part[link.from]].size() < 2) {
      refuse_at(draft.file, link.line,
                "this link has no length, and too few nodes have coordinates in degrees; give --default-km");
    }
    link.km = std::max(1.0, rules.route_factor * great_circle_km(*places[link.from], *places[link.to]));
    if (*link.km > kMaxLinkKm)
      refuse_flag("route-factor", "it makes a link longer than the limit of ", kMaxLinkKm, " km");
    if (located) {
      ++measured;
    } else {
      ++guessed;
    }
  }
  context.count(draft.file, measured,
                cat("links without a length, given ", rules.route_factor,
                    " times the great circle (--route-factor), and at least 1 km"));
  context.count(draft.file, defaulted, "links without a length or coordinates, given --default-km");
  context.count(
      draft.file, guessed,
      "links at a node without coordinates, measured from the middle of its neighbours (or give --default-km)");
}

}  // namespace

Network build_network(Draft draft, const std::optional<Draft>& cities, const LengthRules& rules, ReadContext& context) {
  if (draft.nodes.empty()) refuse_at(draft.file, 1, "the network has no nodes");
  drop_count_row(draft, context);
  name_nodes(draft, context);
  if (!cities) check_zero_lengths(draft);
  drop_zero_coordinates(draft, context);
  drop_drawing_coordinates(draft, context);
  if (cities) {
    apply_cities(draft, *cities);
    name_nodes(draft, context);
    check_zero_lengths(draft);
  }
  use_weights(draft, rules, context);
  merge_directions(draft, context);
  if (draft.links.empty())
    refuse_at(draft.file, draft.nodes[0].line, "the network has no links between different nodes");
  fill_lengths(draft, rules, context);

  Network network = network_of(draft);
  const auto unplaced = std::ranges::count_if(network.nodes, [](const Node& node) { return !node.place; });
  if (unplaced < std::ssize(network.nodes))
    context.count(draft.file, unplaced, "nodes without coordinates, whose distances are those of the shortest paths");
  if (const int parts = count_components(network); parts > 1)
    context.count(draft.file, parts, "components, between which the sine model sends no traffic");
  network.format = draft.format;
  for (const Notice& notice : context.notices) network.notices.push_back(notice.text);
  return network;
}

}  // namespace eonsim
