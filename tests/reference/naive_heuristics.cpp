// Every count of windows is taken afresh from the spectrum. The fitted numbers are typed in from the manual and not
// shared with the product, so that a wrong one there cannot pass.
#include "reference/naive_heuristics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eonsim::naive {
namespace {

constexpr int kReviewInterval = 64;  // requests
constexpr int kLongRouteHops = 5;
constexpr int kMostCostlyPaths = 8;  // the search ends after skipping this many

// What one window of a route adds to its group's supply.
double worth_of(double efficiency, std::uint32_t rank, double hops, int width) {
  constexpr double kPerRank = 1.18;
  constexpr double kIfLong = 0.4;
  constexpr double kWidthExponent = 0.45;
  constexpr double kScale = 7;
  return efficiency * std::pow(kPerRank, rank) * (hops >= kLongRouteHops ? kIfLong : 1) /
         std::pow(width, kWidthExponent) / kScale;
}

// How much the loss of one window of a route counts.
double importance_of(double efficiency, std::uint32_t rank, double hops, int width, int size_class) {
  constexpr double kPerRank = 0.72;
  constexpr double kIfLong = 0.57;
  constexpr double kPerSizeClass = 0.64;
  constexpr double kWidthExponent = 0.1;
  constexpr double kHopsExponent = 0.9;
  return efficiency * std::pow(kPerRank, rank) * (hops >= kLongRouteHops ? kIfLong : 1) *
         std::pow(kPerSizeClass, size_class) * std::pow(width, kWidthExponent) / std::pow(hops, kHopsExponent);
}

SliceTable slice_table_of(const Spectrum& spectrum) {
  SliceTable table(spectrum.links(), spectrum.slices());
  for (int link = 0; link < spectrum.links(); ++link) {
    for (int slice = 0; slice < spectrum.slices(); ++slice) {
      if (!spectrum.is_free(link, slice)) table.occupy(std::array{static_cast<LinkId>(link)}, slice, 1);
    }
  }
  return table;
}

bool overlap(std::span<const LinkId> a, std::span<const LinkId> b) {
  return std::ranges::find_first_of(a, b) != a.end();
}

// On how many of the links the slice is taken. A slice outside the spectrum counts as taken on very many.
int count_taken(const Spectrum& spectrum, std::span<const LinkId> links, int slice) {
  if (slice < 0 || slice >= spectrum.slices()) return INT16_MAX;
  return static_cast<int>(std::ranges::count_if(links, [&](LinkId link) { return !spectrum.is_free(link, slice); }));
}

}  // namespace

std::optional<Channel> mscl(const RequestRun& run, int widest) {
  const PathSet& paths = *run.world().paths;
  const Request request = run.next();
  SliceTable table = slice_table_of(run.spectrum());
  std::optional<Channel> best;
  int least = INT32_MAX;
  for (int rank = 0; rank < request.paths(); ++rank) {
    const auto links = request.links(rank);
    std::vector<std::span<const LinkId>> counted;
    if (rank > 0) counted.push_back(links);
    for (int pair = 0; pair < paths.nodes * paths.nodes; ++pair) {
      if (paths.count(pair) > 0 && overlap(links, paths.links(paths.first_path_of_pair[pair])))
        counted.push_back(paths.links(paths.first_path_of_pair[pair]));
    }
    const auto capacity = [&] {
      int windows = 0;
      for (const auto route : counted) {
        int gap = 0;
        for (int slice = 0; slice < table.slices(); ++slice) {
          gap = table.is_free(route, slice, 1) ? gap + 1 : 0;
          windows += std::min(gap, widest);
        }
      }
      return windows;
    };
    const int before = capacity();
    const int width = request.needs(rank);
    for (int first = 0; first < table.slices(); ++first) {
      if (!table.is_free(links, first, width)) continue;
      table.occupy(links, first, width);
      const int loss = before - capacity();
      if (loss < least) {
        least = loss;
        best = Channel{rank, first, width};
      }
      table.release(links, first, width);
    }
  }
  return best;
}

// Pairs whose first two paths cross the same links form one group.
void Adaptive::group_pairs() {
  for (int pair = 0; pair < paths_->nodes * paths_->nodes; ++pair) {
    std::vector<std::vector<LinkId>> key;
    for (int rank = 0; rank < std::min(2, paths_->count(pair)); ++rank) {
      const auto links = paths_->links(paths_->first_path_of_pair[pair] + rank);
      std::ranges::sort(key.emplace_back(links.begin(), links.end()));
    }
    if (!key.empty()) groups_[key].pairs.push_back(pair);
  }
}

void Adaptive::hear(const RequestRun& run) {
  run_ = &run;
  paths_ = run.world().paths.get();
  if (asked_ == 0) group_pairs();
  for (auto& [key, group] : groups_) group.asked += static_cast<double>(std::ranges::count(group.pairs, run.pair()));
  std::vector<int> widths(run.widths(), run.widths() + paths_->formats.size());
  for (int& width : widths) width = std::min(width, run.spectrum().slices() + 1);
  Size& size = sizes_.try_emplace(std::reduce(widths.begin(), widths.end()), Size{.widths = widths}).first->second;
  ++size.asked;
  ++asked_;
  if (asked_ % kReviewInterval == 1) review();
}

void Adaptive::learn_sizes(std::array<double, 2>& shares, double& taken) {
  std::map<int, std::vector<int>> classes;
  for (const auto& [sum, size] : sizes_) {
    const int half = 2 * sum > sizes_.begin()->first + sizes_.rbegin()->first ? 1 : 0;
    classes[half] = size.widths;
    shares[half] += size.asked / asked_;
  }
  for (auto& [key, group] : groups_) {
    const std::uint32_t first = paths_->first_path_of_pair[group.pairs[0]];
    for (const auto& [size, widths] : classes) {
      group.routes[size].clear();
      const double least = static_cast<double>(key[0].size()) * widths[paths_->format_of_path[first]];
      taken += least / static_cast<double>(classes.size() * groups_.size());
      for (std::uint32_t rank = 0; rank < key.size(); ++rank) {
        const int width = widths[paths_->format_of_path[first + rank]];
        const auto hops = static_cast<double>(key[rank].size());
        const double efficiency = std::pow(least / hops / width, 2);
        group.routes[size].push_back({.path = first + rank,
                                      .width = width,
                                      .worth = worth_of(efficiency, rank, hops, width),
                                      .importance = importance_of(efficiency, rank, hops, width, size)});
      }
    }
  }
}

void Adaptive::review() {
  std::array<double, 2> shares = {};
  double taken = 0;
  learn_sizes(shares, taken);
  double pairs = 0;
  for (const auto& [key, group] : groups_) {
    pairs += static_cast<double>(group.pairs.size());
    for (const auto& route : key) {
      for (const LinkId link : route) link_weights_[link] = 0;
    }
  }
  const auto links = static_cast<double>(link_weights_.size());
  const auto count = static_cast<double>(groups_.size());
  constexpr double kPacePerShareTaken = 16;
  const double reviews = std::floor(static_cast<double>(asked_) / kReviewInterval);
  const double pace =
      std::min(1.0, std::max(kPacePerShareTaken * taken / links / run_->spectrum().slices(), 2 / (2 + reviews)));
  const auto even = [&](const Group& group) { return asked_ * static_cast<double>(group.pairs.size()) / pairs; };
  double spread = 0;
  std::array<double, 2> mean = {};
  for (auto& [key, group] : groups_) {
    spread += std::pow(group.asked - even(group), 2) / even(group);
    for (int size = 0; size < 2; ++size) {
      if (shares[size] == 0) break;
      group.mean_need[size] = std::lerp(group.mean_need[size], need(group, size), pace);
      mean[size] += group.mean_need[size] / count;
    }
  }
  constexpr double kOwnNeedWeight = 1.25;
  constexpr double kMeanNeedWeight = 0.09;
  mean_weight_ = 0;
  mean_free_ = 0;
  for (auto& [key, group] : groups_) {
    for (int size = 0; size < 2; ++size) {
      group.usual_need[size] = kOwnNeedWeight * group.mean_need[size] + kMeanNeedWeight * mean[size];
      group.demand[size] = shares[size] * std::lerp(even(group), group.asked, std::max(0.0, 1 - count / spread));
      for (const Route& route : group.routes[size]) {
        for (const LinkId link : paths_->links(route.path)) link_weights_[link] += weight(group, size, route);
      }
    }
  }
  for (const auto& [link, sum] : link_weights_) {
    mean_weight_ += sum / links;
    usual_free_[link] = std::lerp(usual_free_[link], free(link), pace);
    mean_free_ += usual_free_[link] / links;
  }
  mean_free_ = std::max(mean_free_, 1.0);
}

// Counts the route's free windows that overlap the slices from … to − 1. On a long route, a slice may be taken on one
// link.
int Adaptive::windows(const Route& route, int from, int to) const {
  const auto links = paths_->links(route.path);
  int count = 0;
  const int most_taken = links.size() >= kLongRouteHops ? 1 : 0;
  int run = 0;
  for (int slice = from - route.width + 1; slice < to + route.width - 1; ++slice) {
    run = count_taken(run_->spectrum(), links, slice) <= most_taken ? run + 1 : 0;
    count += run >= route.width ? 1 : 0;
  }
  return count;
}

double Adaptive::need(const Group& group, int size) const {
  double supply = 1;
  for (const Route& route : group.routes[size]) supply += route.worth * windows(route, 0, run_->spectrum().slices());
  return 1 / (supply * supply);
}

double Adaptive::weight(const Group& group, int size, const Route& route) const {
  return (need(group, size) + group.usual_need[size]) * group.demand[size] * route.importance;
}

double Adaptive::free(int link) const {
  double count = 0;
  for (int slice = 0; slice < run_->spectrum().slices(); ++slice)
    count += run_->spectrum().is_free(link, slice) ? 1 : 0;
  return count;
}

double Adaptive::price(int link) const {
  constexpr double kPresentShare = 0.2;
  constexpr double kUsualShare = 0.8;
  constexpr double kScale = 0.29;
  constexpr double kOwnExponent = 0.39;
  constexpr double kMeanExponent = 0.61;
  constexpr double kFloor = 0.65;
  constexpr double kSteepness = 1.6;
  if (!link_weights_.contains(link)) return 0;
  const double room = (kPresentShare * free(link) + kUsualShare * usual_free_.at(link)) / mean_free_;
  return kScale * std::pow(link_weights_.at(link), kOwnExponent) * std::pow(mean_weight_, kMeanExponent) *
         (kFloor + std::exp(kSteepness * (1 - room)));
}

std::span<const LinkId> Adaptive::links(int rank) const { return run_->next().links(rank); }

double Adaptive::price(const Channel& channel) const {
  double sum = 0;
  for (const LinkId link : links(channel.path)) sum += channel.width * price(link);
  return sum;
}

double Adaptive::cost(const Channel& channel) const {
  constexpr double kHeightCost = 0.022;
  constexpr double kFreeNeighbourCost = 0.025;
  constexpr double kFreeNeighbourRebate = 0.018;
  const auto [rank, first, width] = channel;
  double sum = price(channel) + kHeightCost * mean_weight_ * width * first / run_->spectrum().slices();
  for (const LinkId& link : links(rank)) {
    for (const int beside : {first - 1, first + width}) {
      if (count_taken(run_->spectrum(), {&link, 1}, beside) == 0)
        sum += kFreeNeighbourCost * price(link) - kFreeNeighbourRebate * mean_weight_;
    }
  }
  for (const auto& [key, group] : groups_) {
    for (int size = 0; size < 2; ++size) {
      for (const Route& route : group.routes[size]) {
        if (overlap(links(rank), paths_->links(route.path)))
          sum += weight(group, size, route) * windows(route, first, first + width);
      }
    }
  }
  return sum;
}

std::optional<Channel> Adaptive::place() const {
  const Request request = run_->next();
  const SliceTable table = slice_table_of(run_->spectrum());
  std::optional<Channel> best;
  double least = HUGE_VAL;
  int too_costly = 0;
  for (int rank = 0; rank < request.paths() && too_costly < kMostCostlyPaths; ++rank) {
    const int width = request.needs(rank);
    if (price({rank, 0, width}) >= least) {
      ++too_costly;
      continue;
    }
    for (int first = 0; first < table.slices(); ++first) {
      // Only the channels at either end of a gap are weighed.
      if (!table.is_free(links(rank), first, width) || table.is_free(links(rank), first - 1, width + 2)) continue;
      const double own = cost({rank, first, width});
      if (own < least) {
        least = own;
        best = Channel{rank, first, width};
      }
    }
  }
  return best;
}

}  // namespace eonsim::naive
