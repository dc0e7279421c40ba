#pragma once

#include <cstdint>
#include <string_view>

namespace eonsim {

enum class Reader : std::uint8_t {
  kNetwork,
  kCities,
  kTraffic,
  kSeries,
  kModulations,
  kMatrix,
  kRange,
  kConfig,
  kNumberedColumns,
  kRoutes,
  kReserved,
  kReplay,
  kCount
};

// Gives any bytes to a reader, for the fuzzer and the mutation tests. False if they are refused as bad input.
// Any other exception, or an accepted value that breaks the reader's promises, is a fault and is thrown.
bool try_reader(Reader reader, std::string_view bytes);

}  // namespace eonsim
