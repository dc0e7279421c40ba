#pragma once

#include <vector>

#include "eonsim/formats/text/records.h"

namespace eonsim {

// A table's first rows, from the first that is as wide as most are, split by the delimiter that suits most.
struct Shape {
  char delimiter = ',';
  std::size_t width = 1;
  std::vector<Record> rows = {};
  bool even = true;  // all are that wide
};

Shape guess_shape(Records& records);

}  // namespace eonsim
