// The naive run of requests. It draws one request at a time, keeps the live ones ordered by departure, and searches
// slice by slice.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/support/random.h"
#include "reference/naive_network.h"
#include "reference/naive_run.h"
#include "reference/naive_setup.h"

namespace eonsim::naive {
namespace {

// The first slice that the heuristic takes on one path, or −1.
int fit(const std::string& heuristic, const SliceTable& spectrum, std::span<const LinkId> links, int width,
        double draw) {
  if (heuristic == "best-fit") return spectrum.best_fit(links, width);
  if (heuristic == "last-fit") return spectrum.last_fit(links, width);
  if (!heuristic.starts_with("exact") && !heuristic.starts_with("random")) return spectrum.first_fit(links, width);
  std::vector<int> firsts;
  for (int first = 0; first < spectrum.slices(); ++first) {
    if (!spectrum.is_free(links, first, width)) continue;
    if (heuristic == "exact-fit" && !spectrum.is_free(links, first - 1, 1) &&
        !spectrum.is_free(links, first + width, 1))
      return first;
    firsts.push_back(first);
  }
  if (firsts.empty()) return -1;
  return firsts[heuristic == "exact-fit" ? 0 : static_cast<int>(draw * static_cast<double>(firsts.size()))];
}

int by_weight(const std::vector<double>& running_sums, double draw) {
  int chosen = 0;
  while (running_sums[chosen] <= draw * running_sums.back()) ++chosen;
  return chosen;
}

std::vector<double> running_sums(std::vector<double> weights) {
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  return weights;
}

struct Candidate {
  Path links;
  WorkingFormats working;
  double gsnr_db = 0;
};

struct Demand {
  std::int64_t number;
  int pair;
  double size;
};

struct Placed {
  const Candidate* candidate;
  int first;
  int width;
  int regenerators;
};

struct Live {
  Demand demand;
  Placed placed;
};

class PlainRequests {
 public:
  PlainRequests(const PoissonScenario& scenario, const RequestWorld& world)
      : scenario_(scenario),
        empty_(empty_spectrum(scenario, world.graph->network(), scenario.cores, scenario.bidirectional)),
        spectrum_(empty_.spectrum),
        used_slices_(empty_.reserved_slices) {
    const std::vector<Format> formats = formats_of(scenario, scenario.preset);
    const PathSet& paths = *world.paths;
    candidates_.resize(paths.nodes * paths.nodes);
    for (std::uint32_t path = 0; path < paths.first_path_of_pair.back(); ++path) {
      Candidate candidate = {{paths.links(path).begin(), paths.links(path).end()}, {}};
      std::optional<double> gsnr_db;
      if (scenario.physics != "reach") {
        gsnr_db = paths.gsnr_of_path[path];
        candidate.gsnr_db = *gsnr_db;
      }
      std::int64_t metres = 0;
      for (const LinkId link : candidate.links) metres += world.graph->network().links[link / 2].metres;
      candidate.working = working_formats_on(formats, metres, gsnr_db, scenario.margin);
      candidates_[paths.pair_of(path)].push_back(candidate);
    }
  }

  void depart_until(double time) {
    while (!live_.empty() && live_.begin()->first <= time) {
      release(live_.begin()->second.placed);
      live_.erase(live_.begin());
    }
  }

  std::optional<Placed> decide(const Demand& demand, double draw) {
    const std::optional<Placed> placed = place(scenario_.heuristic, spectrum_, demand, draw);
    if (placed || scenario_.heuristic != "repack" || candidates_[demand.pair].empty()) return placed;
    return repack(demand);
  }

  void carry(const Demand& demand, const Placed& placed, double departure) {
    occupy(placed);
    live_.emplace(departure, Live{demand, placed});
  }

  double PoissonMetrics::* cause_of_loss(const Demand& demand) const {
    if (candidates_[demand.pair].empty() && scenario_.physics != "reach") return &PoissonMetrics::poor_signal;
    auto cause = &PoissonMetrics::no_path;
    for (const Candidate& candidate : candidates_[demand.pair]) {
      const int width = need(demand, candidate).width;
      const auto has_room = [&](const LinkId& link) { return spectrum_.first_fit({&link, 1}, width) >= 0; };
      if (std::ranges::all_of(candidate.links, has_room)) return &PoissonMetrics::fragmented;
      if (width <= empty_.band_slices) cause = &PoissonMetrics::full_link;
    }
    return cause;
  }

  double used_slices() const { return used_slices_; }
  double all_slices() const { return empty_.all_slices; }
  double regenerators() const { return regenerators_; }

 private:
  // All of a placement but its first slice.
  Placed need(const Demand& demand, const Candidate& candidate) const {
    int slices = INT32_MAX;
    int transponders = 0;
    if (!scenario_.widths.empty()) {
      slices = static_cast<int>(demand.size);
      transponders = static_cast<int>(std::ceil(demand.size / candidate.working.densest().slices));
    } else {
      for (const Format& format : candidate.working.formats) {
        const int count = format.transponders(demand.size);
        if (std::pair(count * format.slices, count) >= std::pair(slices, transponders)) continue;
        slices = count * format.slices;
        transponders = count;
      }
    }
    return {.candidate = &candidate,
            .first = -1,
            .width = slices + *scenario_.guard,
            .regenerators = transponders * candidate.working.regenerators};
  }

  std::optional<Placed> place(const std::string& heuristic, const SliceTable& spectrum, const Demand& demand,
                              double draw) const {
    std::optional<Placed> chosen;
    for (const Candidate& candidate : candidates_[demand.pair]) {
      Placed placed = need(demand, candidate);
      placed.first = fit(heuristic, spectrum, candidate.links, placed.width, draw);
      if (placed.first >= 0 && (!chosen || placed.first < chosen->first)) chosen = placed;
      if (chosen && heuristic != "lowest-slice") break;
    }
    return chosen;
  }

  // Gives every live request a new channel, if they all fit the empty spectrum together with the newcomer.
  std::optional<Placed> repack(const Demand& newcomer) {
    std::vector<Demand> all = {newcomer};
    for (const auto& [departure, live] : live_) all.push_back(live.demand);
    std::ranges::sort(all, {}, [&](const Demand& demand) {
      const Candidate& first = candidates_[demand.pair][0];
      return std::pair(-std::ssize(first.links) * need(demand, first).width, demand.number);
    });
    SliceTable packed = empty_.spectrum;
    std::map<std::int64_t, Placed> placed_by_number;
    for (const Demand& demand : all) {
      const std::optional<Placed> placed = place("first-fit", packed, demand, 0);
      if (!placed) return std::nullopt;
      packed.occupy(placed->candidate->links, placed->first, placed->width);
      placed_by_number.emplace(demand.number, *placed);
    }
    for (const auto& [departure, live] : live_) release(live.placed);
    for (auto& [departure, live] : live_) {
      live.placed = placed_by_number.at(live.demand.number);
      occupy(live.placed);
    }
    return placed_by_number.at(newcomer.number);
  }

  void occupy(const Placed& placed) {
    spectrum_.occupy(placed.candidate->links, placed.first, placed.width);
    used_slices_ += placed.width * static_cast<double>(placed.candidate->links.size());
    regenerators_ += placed.regenerators;
  }

  void release(const Placed& placed) {
    spectrum_.release(placed.candidate->links, placed.first, placed.width);
    used_slices_ -= placed.width * static_cast<double>(placed.candidate->links.size());
    regenerators_ -= placed.regenerators;
  }

  const PoissonScenario& scenario_;
  EmptySpectrum empty_;
  SliceTable spectrum_;
  std::vector<std::vector<Candidate>> candidates_;  // of each pair
  std::multimap<double, Live> live_;                // by departure
  double used_slices_;
  double regenerators_ = 0;
};

std::vector<double> pair_sums_of(const RequestWorld& world) {
  if (world.pair_weights) return *world.pair_weights;
  const int nodes = world.graph->nodes();
  std::vector<double> weights(nodes * nodes, 1);
  for (int node = 0; node < nodes; ++node) weights[node * nodes + node] = 0;
  return running_sums(weights);
}

}  // namespace

PoissonMetrics simulate(const PoissonScenario& scenario, const RequestWorld& world) {
  // The preset deeprmsa cuts holding times off at twice their mean, which keeps this share of their distribution.
  const double kept = scenario.preset == "deeprmsa" && !scenario.no_truncate ? 1 - std::exp(-2.0) : 1;
  const std::vector<double> sizes = values_of(scenario.widths.empty() ? scenario.rates : scenario.widths);
  const std::vector<double> size_sums = running_sums(
      scenario.rate_weights.empty() ? std::vector<double>(sizes.size(), 1) : values_of(scenario.rate_weights));
  const std::vector<double> pair_sums = pair_sums_of(world);

  PlainRequests run(scenario, world);
  double time = 0;
  double asked = 0;
  PoissonMetrics sums;
  for (std::int64_t number = 0; number < *scenario.warm_up + scenario.requests; ++number) {
    const auto draw = [&](Stream stream) { return Random(scenario.seed, stream)(number); };
    time -= std::log(1 - draw(Stream::kArrival));
    run.depart_until(time);
    const Demand demand = {number, by_weight(pair_sums, draw(Stream::kPair)),
                           sizes[by_weight(size_sums, draw(Stream::kDemand))]};
    const std::optional<Placed> placed = run.decide(demand, draw(Stream::kHeuristic));
    if (number >= *scenario.warm_up) {
      asked += demand.size;
      sums.spectrum_use += run.used_slices();
      sums.regenerators += run.regenerators();
      if (placed) {
        sums.gsnr_db += placed->candidate->gsnr_db;
      } else {
        ++sums.blocking;
        ++(sums.*run.cause_of_loss(demand));
        sums.bandwidth_blocking += demand.size;
      }
    }
    if (placed) run.carry(demand, *placed, time - scenario.erlang * std::log(1 - kept * draw(Stream::kHolding)));
  }
  sums.requests = static_cast<double>(scenario.requests);
  if (scenario.physics != "reach") sums.gsnr_db /= sums.requests - sums.blocking;
  for (double* sum : {&sums.blocking, &sums.spectrum_use, &sums.regenerators, &sums.no_path, &sums.full_link,
                      &sums.fragmented, &sums.poor_signal})
    *sum /= sums.requests;
  sums.spectrum_use /= run.all_slices();
  sums.bandwidth_blocking /= asked;
  return sums;
}

}  // namespace eonsim::naive
