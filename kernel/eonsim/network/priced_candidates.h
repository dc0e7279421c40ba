// Finds a pair's cheapest candidate of each format, when every link has a price. Both bounds ask this again and again
// while they improve their prices, and few of the candidates ever win. So each pair has a shortlist of recent winners,
// which is quick to search. Only a search of all candidates may go into a bound.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/network/paths.h"
#include "eonsim/support/limits.h"

namespace eonsim {

// Prices are whole numbers, so that nothing in a bound is rounded.
using Price = std::int64_t;

enum class Among : std::uint8_t { kAll, kShortlist };
// An ascent searches all candidates in one of so many steps.
inline constexpr int kStepsPerFullSearch = 10;

struct PricedPath {
  Price price;  // of one slice on all its links
  std::uint32_t path;
  int format;
};

class PricedCandidates {
 public:
  // The paths must outlive it. Detours are not looked at.
  explicit PricedCandidates(const PathSet& paths);

  // One path for each format that is met, valid until the next call. The winners among all join the shortlist. A pair
  // whose shortlist is empty has all its candidates searched.
  std::span<const PricedPath> cheapest(int pair, std::span<const Price> price_of_link, Among among);

 private:
  struct Shortlist {
    std::vector<std::uint32_t> recent_winners;  // the latest comes first
    // The same paths, in the order that they had when one last joined. Their hops are copied to lie side by side.
    std::vector<std::uint32_t> paths;
    std::vector<std::uint32_t> first_hop_of_path;
    std::vector<std::uint8_t> format_of_path;
    std::vector<LinkId> link_of_hop;
  };

  // The winners' `path` is their position among those given.
  std::span<PricedPath> cheapest_of(std::span<const std::uint8_t> format_of_path,
                                    const std::uint32_t* first_hop_of_path, const LinkId* link_of_hop,
                                    std::span<const Price> price_of_link);
  void add_to_shortlist(Shortlist& shortlist, std::span<const PricedPath> winners) const;

  const PathSet& paths_;
  std::vector<Shortlist> shortlist_of_pair_;
  std::vector<Price> price_before_hop_;
  std::array<Price, kMaxFormats> least_key_of_format_{};
  std::array<PricedPath, kMaxFormats> winners_{};
};

}  // namespace eonsim
