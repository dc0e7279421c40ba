// A link counts as full from when a failed search finds it so, until a release touches it.
#include "eonsim/flows/search/obstacle_search.h"

#include <algorithm>

#include "eonsim/flows/search/scan_tables.h"

namespace eonsim {

ObstacleSearch::ObstacleSearch(const PathSet& paths, Spectrum& spectrum, const Kernels& kernels, SearchCounts* counts)
    : paths_(paths),
      spectrum_(&spectrum),
      tables_{scan_tables(paths, spectrum), paths.first_hop_of_path.data(), paths.format_of_path.data(),
              paths.sharers_of_hop.data(), counts},
      kernels_(kernels.search(spectrum.words(), kBlock)),
      first_record_of_pair_(paths.pairs(), -1),
      known_full_(paths.directed_links + 1) {
  const auto none = static_cast<LinkId>(paths.directed_links);
  records_.reserve(first_record_of_pair_.size() * ((paths.lambda + kBlock - 1) / kBlock));
  full_links_of_pair_.assign(paths.pairs(), {none, none, none, none});
}

void ObstacleSearch::follow(Spectrum& spectrum) {
  spectrum_ = &spectrum;
  tables_.plane = spectrum.plane();
  std::ranges::fill(known_full_, 0);
}

[[gnu::noinline]] Fit ObstacleSearch::search(int pair, Mbps rate) {
  for (Obstacles& known : obstacles(pair)) {
    Fit fit = kernels_.search_past_obstacles(tables_, rate, known);
    if (fit.position < 0) continue;
    fit.position += static_cast<int>(known.block.path - paths_.candidates(pair).first);
    return fit;
  }
  return {-1};
}

[[gnu::noinline]] void ObstacleSearch::release(std::uint32_t path, int first, int width) {
  spectrum_->release(paths_.links(path), first, width);
  for (const LinkId link : paths_.links(path)) known_full_[link] = 0;
}

std::span<Obstacles> ObstacleSearch::obstacles(int pair) {
  const int count = paths_.count(pair);
  if (first_record_of_pair_[pair] < 0) {
    first_record_of_pair_[pair] = static_cast<int>(records_.size());
    for (int skipped = 0; skipped < count; skipped += kBlock)
      records_.push_back({{paths_.candidates(pair).first + skipped, std::min(kBlock, count - skipped)}, {}});
  }
  return std::span(records_).subspan(first_record_of_pair_[pair], (count + kBlock - 1) / kBlock);
}

[[gnu::noinline]] void ObstacleSearch::watch(int pair) {
  std::array<LinkId, 4> links{};
  auto next = links.begin();
  for (const Obstacles& known : obstacles(pair)) {
    std::uint32_t viable = ~0U >> (32 - known.block.count);
    for (const Obstacle& obstacle : known.list) {
      if (obstacle.covers == 0 || viable == 0) break;
      const LinkId link = obstacle.links[0];
      if (obstacle.links[1] != link) continue;
      if (known_full_[link] == 0 && spectrum_->first_fit({&link, 1}, tables_.narrowest) >= 0) continue;
      known_full_[link] = 1;
      viable &= ~obstacle.covers;
      if (std::find(links.begin(), next, link) != next) continue;
      if (next == links.end()) return;
      std::fill(next++, links.end(), link);
    }
    if (viable != 0) return;
  }
  if (next != links.begin()) full_links_of_pair_[pair] = links;
}

}  // namespace eonsim
