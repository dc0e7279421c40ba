// Packs into an empty copy of the spectrum, which replaces the run's only if every connection has found a channel.
#include "eonsim/requests/repack.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

namespace eonsim {
namespace {

struct PackedConnection {
  Slot slot;
  int pair;
  std::size_t demand;  // where its widths and transponders begin in the Demands
  std::int64_t bulk;   // slices on all links of its first candidate
  Placement placement = {};
};

// The live connections and the new request, largest first.
std::vector<PackedConnection> packing_order(const ControlPlane& plane, int new_pair, double now, Demands& demands) {
  const PathSet& paths = plane.paths();
  const ConnectionTable& connections = plane.connections();
  std::vector<Slot> slots = connections.live(now);
  slots.push_back(connections.next_slot());
  absl::flat_hash_map<double, std::size_t> demand_of_size;
  std::vector<PackedConnection> all;
  all.reserve(slots.size());
  for (const Slot slot : slots) {
    const int pair = slot == connections.next_slot() ? new_pair : paths.pair_of(connections[slot].path);
    const auto [known, is_new] = demand_of_size.try_emplace(connections.size(slot), demands.widths.size());
    if (is_new) demands.add(connections.size(slot), paths, plane.spectrum().guard());
    const std::size_t demand = known->second;
    const std::uint32_t first_path = paths.candidates(pair).first;
    const int width = demands.widths[demand + paths.format_of_path[first_path]];
    all.push_back({.slot = slot, .pair = pair, .demand = demand, .bulk = std::ssize(paths.links(first_path)) * width});
  }
  std::ranges::stable_sort(all, std::greater<>(), &PackedConnection::bulk);
  return all;
}

}  // namespace

[[gnu::noinline]] std::optional<Channel> repack(ControlPlane& plane, int pair, double now) {
  const RequestWorld& world = plane.world();
  const PathSet& paths = plane.paths();
  assert(plane.admission() == nullptr && !world.failures);
  if (paths.count(pair) == 0) return std::nullopt;
  ConnectionTable& connections = plane.connections();
  Demands demands = {.by_width = connections.sizes_are_widths()};
  std::vector<PackedConnection> all = packing_order(plane, pair, now, demands);

  Spectrum packed(paths.directed_links, *world.spectrum_plan, *world.kernels);
  for (PackedConnection& one : all) {
    const auto channel = world.heuristic->place({Routes(paths, packed, one.pair), &demands.widths[one.demand]});
    if (!channel) return std::nullopt;
    one.placement = placement_of(paths, one.pair, *channel, &demands.transponders[one.demand]);
    packed.occupy(paths.links(one.placement.path), channel->first, channel->width);
  }

  Channel new_channel;
  std::int64_t regenerators = 0;
  for (const PackedConnection& one : all) {
    const Placement& placement = one.placement;
    if (one.slot == connections.next_slot()) {
      packed.release(paths.links(placement.path), placement.first, placement.width);
      const auto rank = static_cast<int>(placement.path - paths.candidates(pair).first);
      new_channel = {.path = rank, .first = placement.first, .width = placement.width};
    } else {
      connections[one.slot] = placement;
      regenerators += placement.regenerators;
    }
  }
  plane.spectrum() = std::move(packed);
  plane.set_regenerators(regenerators);
  return new_channel;
}

}  // namespace eonsim
