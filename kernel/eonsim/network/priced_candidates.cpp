// A loop over each path's links would end at a place that the processor cannot predict. So one loop sums the prices
// over the hops of all a pair's paths, and a path's price is the difference of two sums.
#include "eonsim/network/priced_candidates.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

namespace eonsim {
namespace {

constexpr Price kNoKey = std::numeric_limits<Price>::max();

}  // namespace

PricedCandidates::PricedCandidates(const PathSet& paths) : paths_(paths), shortlist_of_pair_(paths.pairs()) {
  least_key_of_format_.fill(kNoKey);
}

std::span<const PricedPath> PricedCandidates::cheapest(int pair, std::span<const Price> price_of_link, Among among) {
  Shortlist& shortlist = shortlist_of_pair_[pair];
  if (among == Among::kShortlist && !shortlist.recent_winners.empty()) {
    const std::span<PricedPath> winners = cheapest_of(shortlist.format_of_path, shortlist.first_hop_of_path.data(),
                                                      shortlist.link_of_hop.data(), price_of_link);
    for (PricedPath& winner : winners) winner.path = shortlist.paths[winner.path];
    return winners;
  }
  const PathRange all = paths_.own_candidates(pair);
  const std::span<PricedPath> winners =
      cheapest_of(std::span(paths_.format_of_path).subspan(all.first, all.size()), &paths_.first_hop_of_path[all.first],
                  paths_.link_of_hop.data(), price_of_link);
  for (PricedPath& winner : winners) winner.path += all.first;
  add_to_shortlist(shortlist, winners);
  return winners;
}

std::span<PricedPath> PricedCandidates::cheapest_of(std::span<const std::uint8_t> format_of_path,
                                                    const std::uint32_t* first_hop_of_path, const LinkId* link_of_hop,
                                                    std::span<const Price> price_of_link) {
  const std::uint32_t first_hop = first_hop_of_path[0];
  const std::size_t hops = first_hop_of_path[format_of_path.size()] - first_hop;
  if (price_before_hop_.size() <= hops) price_before_hop_.resize(hops + 1);
  Price* const price_before = price_before_hop_.data();
  Price sum = 0;
#pragma GCC unroll 4
  for (std::size_t hop = 0; hop < hops; ++hop) {
    sum += price_of_link[link_of_hop[first_hop + hop]];
    price_before[hop + 1] = sum;
  }

  // A key has a path's price in its high bits and its position in the low ones, so the least key names the winner.
  constexpr int kPositionBits = 10;
  static_assert(kMaxPaths + 2 <= 1 << kPositionBits && kMaxFormats <= 32);
  std::uint32_t formats_met = 0;
  for (std::size_t path = 0; path < format_of_path.size(); ++path) {
    const Price price =
        price_before[first_hop_of_path[path + 1] - first_hop] - price_before[first_hop_of_path[path] - first_hop];
    Price& least = least_key_of_format_[format_of_path[path]];
    least = std::min(least, price << kPositionBits | static_cast<Price>(path));
    formats_met |= 1U << format_of_path[path];
  }
  std::size_t count = 0;
  for (; formats_met != 0; formats_met &= formats_met - 1) {
    const int format = std::countr_zero(formats_met);
    const Price key = std::exchange(least_key_of_format_[format], kNoKey);
    winners_[count++] = {.price = key >> kPositionBits,
                         .path = static_cast<std::uint32_t>(key % (1 << kPositionBits)),
                         .format = format};
  }
  return std::span(winners_).first(count);
}

// A full shortlist drops the path that has not won for longest.
void PricedCandidates::add_to_shortlist(Shortlist& shortlist, std::span<const PricedPath> winners) const {
  constexpr std::size_t kLongestShortlist = 10;
  bool has_new_path = false;
  for (const PricedPath& winner : winners) {
    has_new_path |= std::erase(shortlist.recent_winners, winner.path) == 0;
    shortlist.recent_winners.insert(shortlist.recent_winners.begin(), winner.path);
  }
  if (!has_new_path) return;
  shortlist.recent_winners.resize(
      std::min(shortlist.recent_winners.size(), std::max(kLongestShortlist, winners.size())));
  shortlist.paths = shortlist.recent_winners;
  shortlist.first_hop_of_path.assign(1, 0);
  shortlist.format_of_path.clear();
  shortlist.link_of_hop.clear();
  for (const std::uint32_t path : shortlist.recent_winners) {
    shortlist.link_of_hop.append_range(paths_.links(path));
    shortlist.first_hop_of_path.push_back(shortlist.link_of_hop.size());
    shortlist.format_of_path.push_back(paths_.format_of_path[path]);
  }
}

}  // namespace eonsim
