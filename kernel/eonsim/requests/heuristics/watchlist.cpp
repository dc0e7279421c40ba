// Groups the pairs whose first candidates cross the same links, and gives each link a mask of the routes that cross it.
#include "eonsim/requests/heuristics/watchlist.h"

#include <algorithm>
#include <map>

#include "eonsim/spectrum/spectrum.h"
#include "eonsim/support/error.h"

namespace eonsim {

Routebook::Routebook(const PathSet& paths, int per_group, const char* heuristic, std::size_t bytes_per_route)
    : group_of_pair(paths.first_path_of_pair.size() - 1, -1) {
  constexpr std::size_t kMostBytes = std::size_t{2} << 30;
  if (const std::size_t bytes = group_of_pair.size() * per_group * (bytes_per_route + paths.directed_links / 8);
      bytes > kMostBytes)
    refuse_flag("heuristic", heuristic, " would take ", bytes >> 20, " MiB for each run, and the limit is ",
                kMostBytes >> 20, "; reduce the network or --slices");
  std::map<std::vector<int>, int> group_of_key;
  for (int pair = 0; pair < std::ssize(group_of_pair); ++pair) {
    if (paths.count(pair) == 0) continue;
    std::vector<int> key;
    const auto path = [&](int rank) { return paths.first_path_of_pair[pair] + std::min(rank, paths.count(pair) - 1); };
    for (int rank = 0; rank < per_group; ++rank) {
      const auto links = paths.links(path(rank));
      const auto first = key.insert(key.end(), links.begin(), links.end());
      std::sort(first, key.end());
      key.push_back(-1);
    }
    const auto [entry, is_new] = group_of_key.emplace(std::move(key), groups());
    if (is_new) {
      pairs_in_group.push_back(0);
      for (int rank = 0; rank < per_group; ++rank) path_of_route.push_back(path(rank));
    }
    group_of_pair[pair] = entry->second;
    ++pairs_in_group[entry->second];
  }
  mask_words = (routes() + 63) / 64;
  routes_of_link.resize(std::size_t{1} * paths.directed_links * mask_words);
  for (int route = 0; route < routes(); ++route) {
    if (route > 0 && path_of_route[route] == path_of_route[route - 1]) continue;
    for (const LinkId link : paths.links(path_of_route[route]))
      routes_of_link[link * mask_words + route / 64] |= std::uint64_t{1} << route % 64;
  }
  for (int link = 0; link < paths.directed_links; ++link) {
    if (std::ranges::any_of(std::span(routes_of_link).subspan(std::size_t{1} * link * mask_words, mask_words),
                            std::identity()))
      links.push_back(link);
  }
}

Watchlist::Watchlist(const RequestWorld& world, int per_group, const char* heuristic, std::size_t bytes_per_route)
    : paths_(world.paths),
      book_(std::make_shared<Routebook>(*paths_, per_group, heuristic, bytes_per_route)),
      kernels_(world.kernels),
      words_(std::max(2, (world.spectrum_plan->slices + 63) / 64)),
      seen_(std::size_t{1} * paths_->directed_links * words_),
      sharing_(book_->mask_words) {}

WatchBatch Watchlist::batch(const Request& request) {
  // The request's paths are ours, and perhaps detours after them.
  const std::uint32_t first = request.first_path_;
  return {.paths = path_rows(*request.paths_, *request.spectrum_),
          .links = paths_->directed_links,
          .words = words_,
          .seen = seen_.data(),
          .path_of_route = book_->path_of_route.data(),
          .mask_words = book_->mask_words,
          .routes_of_link = book_->routes_of_link.data(),
          .sharing = sharing_.data(),
          .first_path = first,
          .candidates = request.paths(),
          .formats = request.formats(),
          .widths = request.width_of_format_};
}

}  // namespace eonsim
