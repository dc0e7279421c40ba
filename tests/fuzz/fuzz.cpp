// libFuzzer's entry point. EONSIM_READER holds the number of a Reader; tests/fuzz/run sets it.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "reference/readers.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const number = std::getenv("EONSIM_READER");
  static const auto reader = static_cast<eonsim::Reader>(number != nullptr ? std::stoi(number) : 0);
  eonsim::try_reader(reader, {reinterpret_cast<const char*>(data), size});
  return 0;
}
