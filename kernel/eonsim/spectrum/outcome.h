// What becomes of a demand for a channel, and the one rule by which both models name the cause of blocking. The vector
// kernels include this too, so it holds only a template, which each caller fills with its own tests.
#pragma once

#include <array>
#include <cstdint>

namespace eonsim {

enum class Outcome : std::uint8_t {
  kCarried,
  kNoPath,      // every candidate is cut, or has a band that is narrower than the channel
  kFullLink,    // every other candidate has a link without room
  kFragmented,  // on some candidate each link has room, but not at the same slices
  kDeclined,    // a channel was free, and the heuristic did not take it
  kPoorSignal,  // noise ruled out every candidate, or the channels that were proposed
};
inline constexpr std::array<const char*, 6> kOutcomeNames = {"carried",    "no_path",  "full_link",
                                                             "fragmented", "declined", "poor_signal"};

// Why none of the candidates first … past − 1 has a free channel. `could_carry` says whether a candidate is whole and
// its channel fits a band, and `each_link_has_room` whether every link of it alone has a gap for the channel.
template <class Index, class CouldCarry, class EachLinkHasRoom>
[[gnu::always_inline]] inline Outcome cause_of_blocking(Index first, Index past, const CouldCarry& could_carry,
                                                        const EachLinkHasRoom& each_link_has_room) {
  Outcome cause = Outcome::kNoPath;
  for (Index candidate = first; candidate < past; ++candidate) {
    if (!could_carry(candidate)) continue;
    if (each_link_has_room(candidate)) return Outcome::kFragmented;
    cause = Outcome::kFullLink;
  }
  return cause;
}

}  // namespace eonsim
