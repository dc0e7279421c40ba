#include "eonsim/spectrum/searcher.h"

#include <algorithm>

namespace eonsim {

Searcher::Searcher(const PathSet& paths, const Spectrum& shape, SearchCounts* counts)
    : paths_(paths),
      search_(counts != nullptr ? shape.kernels().counted_search : shape.kernels().search),
      tables_{.first_hop_of_path = paths.first_hop_of_path.data(),
              .format_of_path = paths.format_of_path.data(),
              .link_of_hop = paths.link_of_hop.data(),
              .sharers_of_hop = paths.sharers_of_hop.data(),
              .formats = paths.formats.data(),
              .slices = shape.slices(),
              .guard = shape.guard(),
              .narrowest = std::ranges::min(paths.formats, {}, &Modulation::slices).slices + shape.guard(),
              .obstacles_per_block = std::min(paths.lambda, 16),
              .counts = counts},
      obstacles_per_pair_(tables_.obstacles_per_block * ((paths.lambda + kBlock - 1) / kBlock)),
      place_of_pair_(paths.first_path_of_pair.size(), -1) {
  obstacles_.reserve(place_of_pair_.size() * obstacles_per_pair_);
}

}  // namespace eonsim
