// Makes gzipped files and workbooks for the readers' tests.
#pragma once

#include <string>
#include <string_view>

namespace eonsim {

std::string gzipped(std::string_view bytes);

// The XML inside the outermost element of each part of a workbook with one sheet.
struct WorkbookParts {
  std::string sheet = {};
  std::string shared_strings = {};
  std::string styles = {};
  std::string workbook = R"(<sheets><sheet name="Table" r:id="sheet"/></sheets>)";
};

std::string workbook_of(const WorkbookParts& parts);

}  // namespace eonsim
