// Parses numbers as people type them: 1234.5, 1234,5, 1,234.5, 1.234,5 or 1 234,5.
#pragma once

#include <optional>
#include <string_view>

#include "eonsim/formats/text/units.h"

namespace eonsim {

// With either decimal mark.
bool is_number(std::string_view cell);
// An empty cell, or what programs write in place of a value: None, NULL, NaN, NA and the like.
bool is_missing(std::string_view cell);
// Positive infinity, as programs and people write it.
bool is_infinity(std::string_view cell);

// Learns a file's decimal mark from the values that leave no doubt, to read those that do, such as 1,234.
class NumberStyle {
 public:
  void observe(std::string_view cell);
  std::optional<double> parse(std::string_view cell) const;
  // A number times `scale`, or one with a unit of its own after it.
  std::optional<double> parse(std::string_view cell, UnitScale unit, double scale) const;
  // Why parse() gave nothing.
  const char* complaint(std::string_view cell) const;

 private:
  bool in_doubt(std::string_view cell) const;

  bool decimal_point_ = false;
  bool decimal_comma_ = false;
};

}  // namespace eonsim
