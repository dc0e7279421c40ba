// Guesses a table's delimiter and width from its first rows, without relying on a header.
#pragma once

#include <vector>

#include "eonsim/formats/text/records.h"

namespace eonsim {

// A table's first rows, from the first that is as wide as most are, split by the delimiter that suits most.
struct Shape {
  char delimiter = ',';
  std::size_t width = 1;
  std::vector<Record> rows = {};
  bool even = true;  // whether all rows have `width` cells
};

Shape guess_shape(Records& records);

}  // namespace eonsim
