// Most blocked pairs are too small to displace anybody. A look at the cheapest cell of each link tells them so.
#include "eonsim/flows/allocation/displacement.h"

#include <algorithm>
#include <limits>

namespace eonsim {
namespace {

constexpr float kForbidden = std::numeric_limits<float>::infinity();
// A displaced Mb/s counts for more than one that is gained, so that flows of like size do not take turns.
constexpr float kHarmPerMbps = 1.2F;
// The Mb/s that a unit of a channel's price is worth. It keeps tiny flows from displacing anybody on full links.
constexpr float kRentPerPrice = 800;
// Widening wins over a new channel that gains as much, since it needs no guard of its own.
constexpr float kBonusOfWidening = 20'000;

float harm_to(const Occupant& occupant) { return kHarmPerMbps * static_cast<float>(occupant.lightpath.carried); }

// What the pair would gain by one more transponder on this path, in so many slices.
float gain_of_transponder(const Connection& pair, const ChannelCosts& costs, int path, int slices) {
  const Mbps carried = std::min(pair.missing(), pair.capacity(path, pair.width(path, 1)));
  return static_cast<float>(carried) - kRentPerPrice * costs.price(path, slices);
}

// Calls `visit` with each light-path that touches these slices of the link, until it returns false. A slice that is
// reserved or cut has no occupant, and ends the walk too. Returns whether the walk came to the end.
template <class Visit>
bool visit_occupants(const Connection& pair, LinkId link, int first, int past, const Visit& visit) {
  const std::span<const std::uint64_t> free = pair.link_bits(link);
  for (int slice = first; slice < past; ++slice) {
    if ((free[slice / 64] >> slice % 64 & 1) != 0) continue;
    const std::optional<Occupant> occupant = pair.occupant(link, slice);
    if (!occupant || !visit(*occupant)) return false;
    slice = occupant->lightpath.channel.first + occupant->lightpath.channel.width - 1;
  }
  return true;
}

}  // namespace

[[gnu::flatten]] std::optional<Displacement> DisplacementSearch::find(const Connection& pair,
                                                                      const ChannelCosts& costs) {
  if (cell_width_ == 0) {
    cell_width_ = pair.width(0, 1);
    cells_ = pair.slices() / cell_width_;
    harm_of_cell_.resize(is_surveyed_.size() * cells_);
    least_of_link_.resize(is_surveyed_.size());
  }
  best_ = {.slices = {}, .widened = std::nullopt, .gain = 0};
  try_widening(pair, costs);
  for (int path = 0; path < pair.paths(); ++path) try_new_channel(pair, costs, path);
  return best_.gain > 0 ? std::optional(best_) : std::nullopt;
}

void DisplacementSearch::try_widening(const Connection& pair, const ChannelCosts& costs) {
  const std::span<const Lightpath> held = pair.lightpaths();
  for (int index = 0; index < std::ssize(held); ++index) {
    const auto [path, first, width] = held[index].channel;
    const int extra = pair.width(path, held[index].capacity + 1) - width;
    const float gain = gain_of_transponder(pair, costs, path, extra);
    for (const int start : {first + width, first - extra})
      consider(pair, {.slices = {path, start, extra}, .widened = index, .gain = gain});
  }
}

void DisplacementSearch::try_new_channel(const Connection& pair, const ChannelCosts& costs, int path) {
  const int width = pair.width(path, 1);
  const float gain = gain_of_transponder(pair, costs, path, width);
  const auto could_win = [&](float harm) { return gain - harm > best_.gain; };
  if (!could_win(0)) return;
  for (const LinkId link : pair.links(path)) {
    survey(pair, link);
    if (!could_win(least_of_link_[link])) return;
  }
  most_on_path_.assign(cells_, 0);
  for (const LinkId link : pair.links(path)) {
    std::ranges::transform(most_on_path_, survey(pair, link), most_on_path_.begin(),
                           [](float most, float harm) { return std::max(most, harm); });
  }
  for (int cell = 0; cell < cells_; ++cell) {
    if (could_win(most_on_path_[cell]))
      consider(pair, {.slices = {path, cell * cell_width_, width}, .widened = std::nullopt, .gain = gain});
  }
}

// The candidate's gain does not yet allow for its harm.
void DisplacementSearch::consider(const Connection& pair, Displacement candidate) {
  const Channel& slices = candidate.slices;
  if (slices.first < 0 || slices.first + slices.width > pair.slices()) return;
  candidate.gain -= harm_of_taking(pair, slices, candidate.gain - (candidate.widened ? 0 : best_.gain));
  if (candidate.gain <= 0) return;
  if (candidate.widened) candidate.gain += kBonusOfWidening;
  if (candidate.gain > best_.gain) best_ = candidate;
}

// It is kForbidden if the slices cannot be taken, and once the harm reaches `most`.
float DisplacementSearch::harm_of_taking(const Connection& pair, const Channel& slices, float most) {
  const int own = pair.from() * pair.nodes() + pair.to();
  float harm = 0;
  met_.clear();
  const auto add = [&](const Occupant& occupant) {
    if (std::ranges::contains(met_, occupant)) return true;
    met_.push_back(occupant);
    harm += harm_to(occupant);
    return occupant.pair != own && harm < most;
  };
  for (const LinkId link : pair.links(slices.path)) {
    if (!visit_occupants(pair, link, slices.first, slices.first + slices.width, add)) return kForbidden;
  }
  return harm;
}

std::span<const float> DisplacementSearch::survey(const Connection& pair, LinkId link) {
  const std::span<float> cells = std::span(harm_of_cell_).subspan(std::size_t{link} * cells_, cells_);
  if (is_surveyed_[link]) return cells;
  is_surveyed_[link] = true;
  least_of_link_[link] = kForbidden;
  for (int cell = 0; cell < cells_; ++cell) {
    float most = 0;
    const bool can_be_taken =
        visit_occupants(pair, link, cell * cell_width_, (cell + 1) * cell_width_, [&](const Occupant& occupant) {
          most = std::max(most, harm_to(occupant));
          return true;
        });
    cells[cell] = can_be_taken ? most : kForbidden;
    least_of_link_[link] = std::min(least_of_link_[link], cells[cell]);
  }
  return cells;
}

}  // namespace eonsim
