#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/settings/axis.h"
#include "eonsim/support/random.h"
#include "reference/naive_network.h"
#include "reference/naive_run.h"

namespace eonsim::naive {
namespace {

// The first slice that the heuristic takes on one path, or −1.
int fit(const std::string& heuristic, const Band& band, std::span<const LinkId> links, int width, double draw) {
  if (heuristic == "best-fit") return band.best_fit(links, width);
  if (heuristic == "last-fit") return band.last_fit(links, width);
  if (!heuristic.starts_with("exact") && !heuristic.starts_with("random")) return band.first_fit(links, width);
  std::vector<int> firsts;
  for (int first = 0; first < band.slices(); ++first) {
    if (!band.is_free(links, first, width)) continue;
    if (heuristic == "exact-fit" && !band.is_free(links, first - 1, 1) && !band.is_free(links, first + width, 1))
      return first;
    firsts.push_back(first);
  }
  if (firsts.empty()) return -1;
  return firsts[heuristic == "exact-fit" ? 0 : static_cast<int>(draw * static_cast<double>(firsts.size()))];
}

std::optional<Channel> place(const std::string& heuristic, const Band& band, const PathSet& paths, int pair,
                             const int* widths, double draw) {
  std::optional<Channel> chosen;
  for (int rank = 0; rank < paths.count(pair); ++rank) {
    const int path = static_cast<int>(paths.first_path_of_pair[pair]) + rank;
    const int width = widths[paths.format_of_path[path]];
    const int first = fit(heuristic, band, paths.links(path), width, draw);
    if (first >= 0 && (!chosen || first < chosen->first)) chosen = {path, first, width};
    if (chosen && heuristic != "lowest-slice") break;
  }
  return chosen;
}

struct Live {
  Channel channel;
  int pair;
  const int* widths;
  std::int64_t number;
};

// Gives each a new channel, if all fit the empty band.
bool repack(std::vector<Live*> all, Band band, const PathSet& paths) {
  std::ranges::sort(all, {}, [&](const Live* live) {
    const std::uint32_t first = paths.first_path_of_pair[live->pair];
    return std::pair(-std::ssize(paths.links(first)) * live->widths[paths.format_of_path[first]], live->number);
  });
  std::vector<Channel> channels;
  for (const Live* live : all) {
    const auto channel = place("first-fit", band, paths, live->pair, live->widths, 0);
    if (!channel) return false;
    band.set(paths.links(channel->path), channel->first, channel->width, true);
    channels.push_back(*channel);
  }
  for (std::size_t k = 0; k < all.size(); ++k) all[k]->channel = channels[k];
  return true;
}

double PoissonMetrics::*cause(const Band& band, int slices, const PathSet& paths, int pair, const int* widths) {
  auto found = &PoissonMetrics::no_path;
  for (std::uint32_t path = paths.first_path_of_pair[pair]; path < paths.first_path_of_pair[pair + 1]; ++path) {
    const int width = widths[paths.format_of_path[path]];
    const auto has_room = [&](const LinkId& link) { return band.first_fit({&link, 1}, width) >= 0; };
    if (std::ranges::all_of(paths.links(path), has_room)) return &PoissonMetrics::fragmented;
    if (width <= slices) found = &PoissonMetrics::full_link;
  }
  return found;
}

int by_weight(const std::vector<double>& running_sums, double draw) {
  int chosen = 0;
  while (running_sums[chosen] <= draw * running_sums.back()) ++chosen;
  return chosen;
}

}  // namespace

PoissonMetrics simulate(const PoissonScenario& scenario, const RequestWorld& world) {
  const PathSet& paths = *world.paths;
  const double kept = scenario.preset == "deeprmsa" && !scenario.no_truncate ? 1 - std::exp(-2.0) : 1;
  std::vector<double> pair_sums(paths.nodes * paths.nodes);
  for (int pair = 0; pair < std::ssize(pair_sums); ++pair)
    pair_sums[pair] = pair / paths.nodes != pair % paths.nodes ? 1 : 0;
  std::vector<double> size_sums(world.demands.sizes.size(), 1);
  if (!scenario.rate_weights.empty()) size_sums = number_list("", scenario.rate_weights, 0, 1e9);
  for (auto* sums : {&pair_sums, &size_sums}) std::partial_sum(sums->begin(), sums->end(), sums->begin());
  if (world.pair_odds) pair_sums = *world.pair_odds;

  Band band(paths.directed_links, *world.band);
  double used = 0;
  double all_slices = paths.directed_links * world.band->slices / (scenario.bidirectional ? 2.0 : 1.0);
  for (const ClosedSlices& closed : world.band->closed)
    closed.reserved ? used += closed.count : all_slices -= closed.count;
  double regenerators = 0;
  const auto set = [&](const Channel& channel, int sign) {
    band.set(paths.links(channel.path), channel.first, channel.width, sign > 0);
    used += static_cast<double>(sign * channel.width * std::ssize(paths.links(channel.path)));
    const double transponders =
        std::ceil(static_cast<double>(channel.width - *scenario.guard) / paths.modulation(channel.path).slices);
    regenerators += sign * transponders * paths.regenerators_of_path[channel.path];
  };
  std::multimap<double, Live> ending;
  double time = 0;
  double asked = 0;
  PoissonMetrics sums;
  for (std::int64_t index = 0; index < *scenario.warm_up + scenario.requests; ++index) {
    const auto draw = [&](Stream stream) { return Random(scenario.seed, stream)(index); };
    time -= std::log(1 - draw(Stream::kArrival));
    for (; !ending.empty() && ending.begin()->first <= time; ending.erase(ending.begin()))
      set(ending.begin()->second.channel, -1);
    const int demand = by_weight(size_sums, draw(Stream::kDemand));
    const int pair = by_weight(pair_sums, draw(Stream::kPair));
    const int* widths = &world.demands.widths[demand * paths.formats.size()];
    auto channel = place(scenario.heuristic, band, paths, pair, widths, draw(Stream::kHeuristic));
    if (!channel && scenario.heuristic == "repack" && paths.count(pair) > 0) {
      Live own = {{}, pair, widths, index};
      std::vector<Live*> all = {&own};
      for (auto& [end, live] : ending) set(live.channel, -1), all.push_back(&live);
      if (repack(all, band, paths)) channel = own.channel;
      for (const auto& [end, live] : ending) set(live.channel, +1);
    }
    if (index >= *scenario.warm_up) {
      asked += world.demands.sizes[demand];
      sums.spectrum_use += used;
      sums.regenerators += regenerators;
      sums.blocking += channel ? 0 : 1;
      sums.bandwidth_blocking += channel ? 0 : world.demands.sizes[demand];
      if (channel && !paths.gsnr_of_path.empty()) sums.gsnr_db += paths.gsnr_of_path[channel->path];
      if (paths.count(pair) == 0 && scenario.physics != "reach")
        ++sums.poor_signal;
      else if (!channel)
        ++(sums.*cause(band, world.band->slices, paths, pair, widths));
    }
    if (channel)
      set(ending
              .emplace(time - scenario.erlang * std::log(1 - kept * draw(Stream::kHolding)),
                       Live{*channel, pair, widths, index})
              ->second.channel,
          +1);
  }
  sums.gsnr_db /= std::max(1.0, static_cast<double>(scenario.requests) - sums.blocking);
  sums.requests = static_cast<double>(scenario.requests);
  for (double* sum : {&sums.blocking, &sums.spectrum_use, &sums.regenerators, &sums.no_path, &sums.full_link,
                      &sums.fragmented, &sums.poor_signal})
    *sum /= sums.requests;
  sums.spectrum_use /= all_slices;
  sums.bandwidth_blocking /= asked;
  return sums;
}

}  // namespace eonsim::naive
