// A link's heat is the traffic that it would get if every pair took its first candidate, and sent as much as the
// paper's flows between cities do. Other traffic only makes the ranking less apt.
#include "eonsim/network/ranked_paths.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <numeric>
#include <utility>

#include "eonsim/network/paths.h"
#include "eonsim/support/parallel.h"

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

RankedPaths::RankedPaths(const Graph& graph, const PathSet& all)
    : rank_of_link_(rank_links(graph, all)), first_block_of_pair_(all.pairs() + 1) {
  int most = 0;
  for (int pair = 0; pair < all.pairs(); ++pair) most = std::max(most, all.count(pair));
  block_size_ = most <= kShortBlock ? kShortBlock : kBlock;
  for (int pair = 0; pair < all.pairs(); ++pair) {
    const int count = std::max(1, (all.count(pair) + block_size_ - 1) / block_size_);
    first_block_of_pair_[pair + 1] = first_block_of_pair_[pair] + count;
  }

  Blocks own;
  own.paths.resize(all.own_paths());
  own.selectors.resize((blocks() + all.formats.size()) * selector_bytes(), Selectors::kNothing);
  own.crossings.resize((blocks() + all.formats.size()) * crossing_bytes());
  parallel_for(all.nodes, [&](int source) {
    for (int pair = source * all.nodes; pair < (source + 1) * all.nodes; ++pair) {
      const PathRange candidates = all.own_candidates(pair);
      for (int candidate = 0; candidate < candidates.size(); ++candidate) {
        const std::uint32_t path = candidates.first + candidate;
        own.paths[path] = ranked(all, path);
        write_candidate(own.paths[path], candidate % block_size_, own, first_block(pair) + candidate / block_size_);
      }
    }
  });
  for (std::size_t format = 0; format < all.formats.size(); ++format) {
    RankedPath without_links{};
    without_links.format = format;
    write_candidate(without_links, /*position=*/0, own, blocks() + format);
  }
  own_ = std::make_shared<const Blocks>(std::move(own));
}

void RankedPaths::add_detour(const PathSet& all, std::uint32_t path) {
  assert(path == all.own_paths() + detours_.size());
  detours_.push_back(ranked(all, path));
}

RankedPaths::BlockView RankedPaths::block(const PathSet& all, int pair, int index) const {
  const PathRange candidates = all.candidates(pair);
  if (candidates.past > all.own_paths()) {
    assert(index == 0);
    const RankedPath& detour = detours_[candidates.first - all.own_paths()];
    return {.paths = &detour,
            .selectors = &own_->selectors[(blocks() + detour.format) * selector_bytes()],
            .crossings = nullptr};
  }
  const std::size_t number = first_block(pair) + index;
  return {.paths = own_->paths.data() + candidates.first + index * block_size_,
          .selectors = &own_->selectors[number * selector_bytes()],
          .crossings = &own_->crossings[number * crossing_bytes()]};
}

RankedPath RankedPaths::ranked(const PathSet& all, std::uint32_t path) const {
  const std::span<const LinkId> links = all.links(path);
  RankedPath record;
  record.first_hop = all.first_hop_of_path[path];
  record.hops = static_cast<std::uint8_t>(links.size());
  record.format = all.format_of_path[path];
  record.hot_links = 0;
  record.cold_rank = kNoRank;
  std::array<std::uint8_t, kHotLinks> link_of_rank;
  for (const LinkId link : links) {
    if (rank_of_link_[link] == kColdRank) {
      record.cold_rank = kColdRank;
      continue;
    }
    record.hot_links |= std::uint64_t{1} << rank_of_link_[link];
    link_of_rank[rank_of_link_[link]] = link;
  }
  int count = 0;
  for (std::uint64_t hot = record.hot_links; hot != 0 && count < RankedPath::kHops; hot &= hot - 1)
    record.links[count++] = link_of_rank[std::countr_zero(hot)];
  for (const LinkId link : links) {
    if (rank_of_link_[link] == kColdRank && count < RankedPath::kHops) record.links[count++] = link;
  }
  std::fill(record.links + count, std::end(record.links), record.links[0]);
  return record;
}

void RankedPaths::write_candidate(const RankedPath& path, int position, Blocks& blocks, std::size_t number) const {
  constexpr int kSelectedRanks = Selectors::kGroups * Selectors::kTableBytes;
  const int size = block_size_;
  std::uint8_t* const crossings = &blocks.crossings[number * crossing_bytes() + position / 8];
  std::uint8_t* const selectors = &blocks.selectors[number * selector_bytes() + position];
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
  const std::uint8_t format = std::min<int>(path.format, Selectors::kTableBytes - 1);
  for (int copy = 0; copy < Selectors::kRowBytes; copy += size) formats[copy] = format;
}

}  // namespace eonsim
