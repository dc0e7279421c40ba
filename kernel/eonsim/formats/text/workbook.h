// Reads Excel's .xlsx format: a zip archive of XML parts, one for each sheet and a few that the sheets share.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace eonsim {

// A sheet as a text table, with a line for each row and semicolons between the cells.
struct SheetText {
  std::string text;
  std::vector<std::string> notices;
};

// `sheet` is a name or a number from 1. If it is empty, the first visible sheet with any value is read.
// The limit applies to each unpacked part, and to the text.
SheetText read_workbook(const std::string& file, std::string_view bytes, const std::string& sheet,
                        std::uint64_t max_bytes);

}  // namespace eonsim
