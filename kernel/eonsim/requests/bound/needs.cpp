// A request's width depends only on a path's format, so the lightest path of each format is all that matters.
#include "eonsim/requests/bound/needs.h"

#include <cassert>
#include <numeric>

#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

Needs::Needs(const RequestWorld& world)
    : paths_(*world.paths), band_slices_(world.spectrum_plan->layout.slices), candidates_(paths_) {
  const Spectrum empty(world.graph->links(), *world.spectrum_plan, *world.kernels);
  for (int link = 0; link < empty.links(); ++link) {
    const bool holds_spectrum = spectrum_link(link, world.shared_spectrum) == link;
    capacity_of_link_.push_back(holds_spectrum ? empty.free_slices(link) : 0);
  }
}

Price Needs::weighted_capacity(const LinkWeights& weights) const {
  return std::inner_product(weights.begin(), weights.end(), capacity_of_link_.begin(), Price{0});
}

bool Needs::can_be_carried(const RequestKind& kind) const {
  const PathRange candidates = paths_.own_candidates(kind.pair);
  for (std::uint32_t path = candidates.first; path < candidates.past; ++path) {
    if (kind.width_of_format[paths_.format_of_path[path]] <= band_slices_) return true;
  }
  return false;
}

auto Needs::of(std::span<const RequestKind> kinds, const LinkWeights& weights, Among among) -> std::span<const Need> {
  needs_.clear();
  int priced_pair = -1;
  std::span<const PricedPath> lightest;
  const auto need_of = [&](const RequestKind& kind) {
    Need least;
    for (const PricedPath& path : lightest) {
      const int width = kind.width_of_format[path.format];
      if (width <= band_slices_ && width * path.price < least.weighted_slices)
        least = {.weighted_slices = width * path.price, .path = path.path, .width = width};
    }
    return least;
  };
  for (const RequestKind& kind : kinds) {
    if (kind.pair != priced_pair) lightest = candidates_.cheapest(kind.pair, weights, among);
    priced_pair = kind.pair;
    Need need = need_of(kind);
    if (need.width == 0) {
      // The shortlist has only paths on which the request is too wide.
      lightest = candidates_.cheapest(kind.pair, weights, Among::kAll);
      need = need_of(kind);
    }
    assert(need.width > 0);
    needs_.push_back(need);
  }
  return needs_;
}

}  // namespace eonsim
