// Turns the cells of a workbook's sheet into the text that a table would hold, so that the same readers serve both.
#pragma once

#include <pugixml.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/workbook.h"

namespace eonsim {

// A workbook stores dates and times of day as numbers of days. Only a cell's style tells them from other numbers.
enum class NumberFormat : std::uint8_t { kPlain, kDate, kClock };

// What the sheets of a workbook share.
struct SheetContext {
  std::vector<std::string> shared_strings;
  std::vector<NumberFormat> format_of_style;
  bool days_from_1904 = false;
  bool awaits_calculation = false;  // its writer asks a spreadsheet to work out the formulas on opening
};

// The text of a shared or an inline string, which may be in several runs.
std::string string_item_text(const pugi::xml_node& item);
// For each style of a <styleSheet>.
std::vector<NumberFormat> number_formats(const pugi::xml_node& styles);
// Of a <worksheet>. Empty columns before the table are left out, and the text is empty if no cell has a value.
SheetText sheet_text(const std::string& file, const pugi::xml_node& sheet, const SheetContext& context,
                     std::uint64_t max_bytes);

}  // namespace eonsim
