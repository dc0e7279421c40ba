#pragma once

#include <array>
#include <cstdint>

namespace eonsim {

enum class Fate : std::uint8_t {
  kCarried,
  kNoPath,      // no candidate, or none on which the channel fits the band
  kFullLink,    // every candidate has a link without room
  kFragmented,  // on some candidate each link has room, but not at the same slices
  kDeclined,    // a channel was free
};
inline constexpr std::array<const char*, 5> kFateNames = {"carried", "no_path", "full_link", "fragmented", "declined"};

// Sums over the requests that count.
struct RequestTally {
  std::array<std::int64_t, kFateNames.size()> fates{};
  double asked = 0;
  double lost = 0;
  double slices = 0;  // in use, as each arrival found them
  double regenerators = 0;
};

}  // namespace eonsim
