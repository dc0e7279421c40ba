#include "eonsim/spectrum/searcher.h"

#include <algorithm>

namespace eonsim {

Searcher::Searcher(const PathSet& paths, SearchCounts* counts)
    : paths_(paths),
      tables_{.first_hop_of_path = paths.first_hop_of_path.data(),
              .format_of_path = paths.format_of_path.data(),
              .link_of_hop = paths.link_of_hop.data(),
              .sharers_of_hop = paths.sharers_of_hop.data(),
              .link_masks = paths.link_masks.data(),
              .mask_words = paths.mask_words,
              .mask_stride = paths.mask_stride(),
              .formats = paths.formats.data(),
              .slices = 0,
              .guard = 0,
              .counts = counts},
      blocks_per_pair_((paths.lambda + kBlock - 1) / kBlock) {
  const std::size_t blocks = paths.first_path_of_pair.size() * blocks_per_pair_;
  if (paths.mask_words > 0) {
    ceilings_.resize(blocks);
    ceiling_of_path_.resize(paths.mask_stride());
    tables_.ceiling_of_path = ceiling_of_path_.data();
    tables_.openings = openings_.data();
  } else {
    place_of_block_.assign(blocks, -1);
    obstacles_.reserve(blocks * kObstaclesPerBlock);
  }
}

void Searcher::follow(const Spectrum& spectrum) {
  spectrum_ = &spectrum;
  rows_ = spectrum.rows();
  tables_.slices = spectrum.slices();
  tables_.guard = spectrum.guard();
  const int counted = tables_.counts != nullptr ? 1 : 0;
  under_ceilings_ = spectrum.kernels().search_under_ceilings[counted];
  past_obstacles_ = spectrum.kernels().search_past_obstacles[counted];
  std::ranges::fill(ceilings_, Ceilings{});
  opened_ = spectrum.releases();
}

// An opening may be found any time after its release: a channel that the release made free, and that is free at
// some later search with no release between, was free all along.
void Searcher::find_openings() {
  const std::uint64_t releases = spectrum_->releases();
  for (opened_ = releases - std::min<std::uint64_t>(releases - opened_, kLongestCatchUp); opened_ < releases;
       ++opened_) {
    spectrum_->kernels().find_opening(rows_, spectrum_->links(), spectrum_->release_number(opened_),
                                      openings_[opened_ % kRememberedReleases]);
  }
}

}  // namespace eonsim
