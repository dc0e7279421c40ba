// The limits on the size of inputs and runs. docs/reference/inputs.md states them for users.
#pragma once

#include <cstdint>

namespace eonsim {

inline constexpr int kMaxNodes = 4000;
inline constexpr int kMaxLinks = 30'000;  // both directions must fit a LinkId
inline constexpr int kMaxLinkKm = 100'000;
inline constexpr int kMaxSlices = 4096;
inline constexpr int kMaxRow = 16'384;  // slices of all bands and cores, with one between each two
inline constexpr int kMaxPaths = 1000;  // candidates of a pair, to which protection may add two
inline constexpr int kMaxFormats = 32;
inline constexpr std::int64_t kMaxAllPaths = 20'000'000;  // nodes² × λ
inline constexpr std::int64_t kMaxAllHops = 500'000'000;
inline constexpr int kMaxIterations = 100'000'000;
inline constexpr std::int32_t kMaxPairMbps = 2'000'000'000;
inline constexpr std::uint64_t kMaxRuns = 1'000'000'000;
inline constexpr int kMaxNesting = 64;
inline constexpr int kMaxTreeValues = 1'000'000;
inline constexpr std::uint64_t kMaxFileBytes = 32 << 20;
inline constexpr std::uint64_t kMaxRoutesBytes = 256 << 20;
inline constexpr std::uint64_t kMaxTrafficBytes = std::uint64_t{4} << 30;

}  // namespace eonsim
