#pragma once

#include <string>
#include <vector>

#include "eonsim/formats/text/lines.h"

namespace eonsim {

struct SeriesFile {
  std::vector<double> values;
  std::vector<std::string> notices;
};

// One column of a CSV whose header is optional. `column` is a heading or a number from 1; if it is empty, the
// column has a usual name for values, or else is the last one with numbers that is not the time.
SeriesFile read_series(Lines lines, const std::string& column);

}  // namespace eonsim
