// Routes and FreeSlices of plugins.h, through which algorithms see a pair's paths and the spectrum. Their arguments
// may come from a plug-in, so each is checked here before it reaches the unchecked PathSet and Spectrum.
#include <algorithm>

#include "eonsim/network/paths.h"
#include "eonsim/plugins.h"
#include "eonsim/spectrum/spectrum.h"
#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

int positive_width(int width) {
  if (width < 1) refuse_call("illegal channel: a width of ", width, " slices");
  return width;
}

int known_link(LinkId link, const Spectrum& spectrum) {
  if (link >= spectrum.links()) refuse_call("illegal link: number ", link, " of ", spectrum.links());
  return link;
}

std::optional<Channel> channel_at(int path, int first, int width) {
  return first >= 0 ? std::optional(Channel{path, first, width}) : std::nullopt;
}

}  // namespace

Routes::Routes(const PathSet& paths, const Spectrum& spectrum, int pair)
    : Routes(paths, spectrum, pair, paths.candidates(pair)) {}

Routes::Routes(const PathSet& paths, const Spectrum& spectrum, int pair, const PathRange& candidates)
    : paths_(&paths), spectrum_(&spectrum), pair_(pair), first_path_(candidates.first), count_(candidates.size()) {}

void Routes::check_path(int path) const {
  if (path < 0 || path >= count_)
    refuse_call("illegal path: number ", path, " of a pair that has ", paths(), " candidates");
}

std::uint32_t Routes::id(int path) const {
  check_path(path);
  return first_path_ + path;
}

int Routes::from() const { return pair_ / paths_->nodes; }
int Routes::to() const { return pair_ % paths_->nodes; }
int Routes::paths() const { return count_; }
std::span<const LinkId> Routes::links(int path) const { return paths_->links(id(path)); }
std::int64_t Routes::metres(int path) const { return paths_->metres_of_path[id(path)]; }
int Routes::nodes() const { return paths_->nodes; }
int Routes::directed_links() const { return spectrum_->links(); }
int Routes::slices() const { return spectrum_->slices(); }

int Routes::width(int path, Mbps rate) const {
  if (rate < 1) refuse_call("illegal rate: ", rate, " Mb/s");
  if (paths_->rules().for_requests) return paths_->working_formats(id(path)).narrowest(rate, spectrum_->guard()).width;
  return paths_->modulation(id(path)).width(rate, spectrum_->guard());
}

Mbps Routes::capacity(int path, int width) const {
  const int usable = std::min(width, spectrum_->layout().slices);
  if (paths_->rules().for_requests) return paths_->working_formats(id(path)).capacity(usable, spectrum_->guard());
  return paths_->modulation(id(path)).capacity(usable, spectrum_->guard());
}

Routes Routes::routes(int from, int to) const {
  if (std::min(from, to) < 0 || std::max(from, to) >= nodes())
    refuse_call("illegal pair: from node ", from, " to node ", to, " of ", nodes());
  const int pair = from * nodes() + to;
  // A heuristic weighs other pairs by what they will need in the long run, so it does not see their detours.
  const PathRange candidates = paths_->rules().for_requests ? paths_->own_candidates(pair) : paths_->candidates(pair);
  return {*paths_, *spectrum_, pair, candidates};
}

int Routes::free_slices(LinkId link) const { return spectrum_->free_slices(known_link(link, *spectrum_)); }
std::span<const std::uint64_t> Routes::link_bits(LinkId link) const {
  return spectrum_->free_bits(known_link(link, *spectrum_));
}
FreeSlices Routes::gaps(int path) const { return {*spectrum_, links(path)}; }

// Only the bits are stored. The iterator finds the gaps from their edges, the slices that differ from the one below:
//
//   slice       0 1 2 3 4 5 6 7
//   free        0 1 1 0 0 1 0 0
//   up by 1     0 0 1 1 0 0 1 0
//   XOR         0 1 0 1 0 1 1 0
//
// It takes the edges two at a time. Here 1 and 3 give the gap of slices 1 and 2, and 5 and 6 the gap of slice 5.
FreeSlices::FreeSlices(const Spectrum& spectrum, std::span<const LinkId> links)
    : words_((spectrum.slices() + 63) / 64) {
  static_assert(8 * sizeof bits_ == kMaxRow);
  spectrum.free_bits(links, bits_.data());
}

bool Routes::is_free(const Channel& channel) const {
  return spectrum_->is_free(links(channel.path), channel.first, channel.width);
}

std::optional<Channel> Routes::first_fit(int path, int width) const {
  return channel_at(path, spectrum_->first_fit(links(path), positive_width(width)), width);
}

std::optional<Channel> Routes::last_fit(int path, int width) const {
  return channel_at(path, spectrum_->last_fit(links(path), positive_width(width)), width);
}

std::optional<Channel> Routes::best_fit(int path, int width) const {
  return channel_at(path, spectrum_->best_fit(links(path), positive_width(width)), width);
}

void Routes::check_free(const Channel& channel) const {
  if (is_free(channel)) return;
  const bool inside = channel.first >= 0 && channel.width > 0 && channel.width <= slices() - channel.first;
  refuse_call("illegal channel: ", channel.width, " slices from slice ", channel.first, " on path ", channel.path,
              " from node ", from(), " to node ", to(), inside ? " are not all free" : " do not lie in the band");
}

SlicePlace Routes::locate(int slice) const {
  if (slice < 0 || slice >= slices()) refuse_call("illegal slice: number ", slice, " of ", slices());
  return spectrum_->layout().locate(slice);
}

}  // namespace eonsim
