#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/requests/poisson.h"
#include "eonsim/support/random.h"
#include "reference/naive_network.h"
#include "reference/naive_run.h"

namespace eonsim::naive {
namespace {

std::optional<Channel> place(const std::string& heuristic, const Band& band, const PathSet& paths, int pair,
                             const int* widths) {
  std::optional<Channel> chosen;
  for (int rank = 0; rank < paths.count(pair); ++rank) {
    const int path = static_cast<int>(paths.first_path_of_pair[pair]) + rank;
    const int width = widths[paths.format_of_path[path]];
    const auto fit = heuristic == "best-fit"   ? &Band::best_fit
                     : heuristic == "last-fit" ? &Band::last_fit
                                               : &Band::first_fit;
    const int first = (band.*fit)(paths.links(path), width);
    if (first >= 0 && (!chosen || first < chosen->first)) chosen = {path, first, width};
    if (chosen && heuristic != "lowest-slice") break;
  }
  return chosen;
}

}  // namespace

PoissonMetrics simulate(const PoissonScenario& scenario, const PathSet& paths) {
  const Demands demands(scenario, paths.formats);
  const double kept = scenario.preset == "deeprmsa" && !scenario.no_truncate ? 1 - std::exp(-2.0) : 1;
  std::vector<int> pairs;
  for (int pair = 0; pair < paths.nodes * paths.nodes; ++pair) {
    if (pair / paths.nodes != pair % paths.nodes) pairs.push_back(pair);
  }
  Band band(paths.directed_links, *scenario.slices);
  std::multimap<double, Channel> ending;
  double time = 0;
  double asked = 0;
  PoissonMetrics sums;
  for (std::int64_t index = 0; index < *scenario.warm_up + scenario.requests; ++index) {
    const auto pick = [&](Stream stream, std::size_t count) {
      return Random(scenario.seed, stream).below(static_cast<int>(count), index);
    };
    time -= std::log(1 - Random(scenario.seed, Stream::kArrival)(index));
    for (; !ending.empty() && ending.begin()->first <= time; ending.erase(ending.begin())) {
      const Channel& gone = ending.begin()->second;
      band.set(paths.links(gone.path), gone.first, gone.width, false);
    }
    const int demand = pick(Stream::kDemand, demands.size.size());
    const auto channel = place(scenario.heuristic, band, paths, pairs[pick(Stream::kPair, pairs.size())],
                               &demands.widths[demand * paths.formats.size()]);
    if (channel) {
      band.set(paths.links(channel->path), channel->first, channel->width, true);
      ending.emplace(time - scenario.erlang * std::log(1 - kept * Random(scenario.seed, Stream::kHolding)(index)),
                     *channel);
    }
    if (index < *scenario.warm_up) continue;
    asked += demands.size[demand];
    sums.blocking += channel ? 0 : 1;
    sums.bandwidth_blocking += channel ? 0 : demands.size[demand];
  }
  return {sums.blocking / static_cast<double>(scenario.requests), sums.bandwidth_blocking / asked};
}

}  // namespace eonsim::naive
