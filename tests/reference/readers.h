// One entry to all readers of files, which the fuzzer and the mutation tests share.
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
  kFailures,
  kChannels,
  kGzip,           // the bytes are packed first, and must come out as they went in
  kWorkbookParts,  // the XML of a sheet, its strings, its styles and its workbook, with @@ between them
  kCount
};

// Gives any bytes to a reader, for the fuzzer and the mutation tests. False if they are refused as bad input.
// Any other exception, or an accepted value that breaks the reader's promises, is a fault and is thrown.
bool try_reader(Reader reader, std::string_view bytes);

}  // namespace eonsim
