// A link's heat is the traffic that it would get if every pair took its first candidate, and sent as much as the
// paper's flows between cities do. Other traffic only makes the ranking less apt.
#include "eonsim/network/ranked_paths.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "eonsim/network/paths.h"

namespace eonsim {
namespace {

std::vector<std::uint8_t> rank_links(const Graph& graph, const PathSet& all) {
  const auto weight = [&](int node) {
    const Node& city = graph.network().nodes[node];
    return city.population_millions * city.gdp_billion_usd;
  };
  std::vector<double> heat(graph.links());
  for (int pair = 0; pair < all.pairs(); ++pair) {
    if (all.count(pair) == 0) continue;
    const int from = pair / all.nodes;
    const int to = pair % all.nodes;
    const double traffic = (weight(from) + weight(to)) / graph.distance_km(from, to);
    for (const LinkId link : all.links(all.candidates(pair).first)) heat[link] += traffic;
  }
  std::vector<int> by_heat(heat.size());
  std::iota(by_heat.begin(), by_heat.end(), 0);
  std::ranges::stable_sort(by_heat, std::greater<>(), [&](int link) { return heat[link]; });
  std::vector<std::uint8_t> rank_of_link(heat.size(), kColdRank);
  for (int rank = 0; rank < std::min(graph.links(), kHotLinks); ++rank) rank_of_link[by_heat[rank]] = rank;
  return rank_of_link;
}

}  // namespace

void RankedPaths::lay_out(const Graph& graph, const PathSet& all) {
  rank_of_link = rank_links(graph, all);
  int most = 0;
  for (int pair = 0; pair < all.pairs(); ++pair) most = std::max(most, all.count(pair));
  block_size = most <= kShortBlock ? kShortBlock : kBlock;
  first_block_of_pair.assign(all.pairs() + 1, 0);
  for (int pair = 0; pair < all.pairs(); ++pair) {
    const int blocks = std::max(1, (all.count(pair) + block_size - 1) / block_size);
    first_block_of_pair[pair + 1] = first_block_of_pair[pair] + blocks;
  }
  selectors_of_block.resize(std::size_t{first_block_of_pair.back()} * selector_bytes());
  crossings_of_block.resize(std::size_t{first_block_of_pair.back()} * crossing_bytes());
}

void RankedPaths::write_path(const PathSet& all, std::uint32_t path) {
  const std::span<const LinkId> links = all.links(path);
  RankedPath& ranked = paths[path];
  ranked.first_hop = all.first_hop_of_path[path];
  ranked.hops = static_cast<std::uint8_t>(links.size());
  ranked.format = all.format_of_path[path];
  ranked.hot_links = 0;
  ranked.cold_rank = kNoRank;
  std::array<std::uint8_t, kHotLinks> link_of_rank;
  for (const LinkId link : links) {
    if (rank_of_link[link] == kColdRank) {
      ranked.cold_rank = kColdRank;
      continue;
    }
    ranked.hot_links |= std::uint64_t{1} << rank_of_link[link];
    link_of_rank[rank_of_link[link]] = link;
  }
  int count = 0;
  for (std::uint64_t hot = ranked.hot_links; hot != 0 && count < RankedPath::kHops; hot &= hot - 1)
    ranked.links[count++] = link_of_rank[std::countr_zero(hot)];
  for (const LinkId link : links) {
    if (rank_of_link[link] == kColdRank && count < RankedPath::kHops) ranked.links[count++] = link;
  }
  std::fill(ranked.links + count, std::end(ranked.links), ranked.links[0]);
}

void RankedPaths::write_blocks(const PathSet& all, int pair) {
  constexpr int kSelectedRanks = Selectors::kGroups * Selectors::kTableBytes;
  const int size = block_size;
  const PathRange candidates = all.candidates(pair);
  const std::size_t first_block = first_block_of_pair[pair];
  const std::size_t blocks = first_block_of_pair[pair + 1] - first_block;
  std::fill_n(&selectors_of_block[first_block * selector_bytes()], blocks * selector_bytes(), Selectors::kNothing);
  std::fill_n(&crossings_of_block[first_block * crossing_bytes()], blocks * crossing_bytes(), 0);
  for (int candidate = 0; candidate < candidates.size(); ++candidate) {
    const RankedPath path = paths[candidates.first + candidate];
    const std::size_t block = first_block + candidate / size;
    const int position = candidate % size;

    std::uint8_t* const crossings = &crossings_of_block[block * crossing_bytes() + position / 8];
    std::uint8_t* const selectors = &selectors_of_block[block * selector_bytes() + position];
    const std::uint8_t bit = 1U << position % 8;
    std::array<int, Selectors::kGroups> selected{};
    for (std::uint64_t hot = path.hot_links; hot != 0; hot &= hot - 1) {
      const int rank = std::countr_zero(hot);
      crossings[rank * (size / 8)] |= bit;
      const int group = rank / Selectors::kTableBytes;
      if (rank >= kSelectedRanks || selected[group] == Selectors::kPerGroup) continue;
      selectors[(group * Selectors::kPerGroup + selected[group]) * size] = rank % Selectors::kTableBytes;
      ++selected[group];
    }
    if (path.cold_rank == kColdRank) crossings[kColdRank * (size / 8)] |= bit;

    // Formats past the table's end share its last entry.
    std::uint8_t* const formats = selectors + Selectors::kGroups * Selectors::kPerGroup * size;
    for (int copy = 0; copy < Selectors::kRowBytes; copy += size)
      formats[copy] = std::min<int>(path.format, Selectors::kTableBytes - 1);
  }
}

}  // namespace eonsim
