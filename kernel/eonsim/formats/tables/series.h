// Reads one time series from a table.
#pragma once

#include <string>
#include <vector>

#include "eonsim/formats/text/read_context.h"

namespace eonsim {

// One column of a table whose header is optional, in order of time. `column` is a heading or a number from 1; if it
// is empty, the column has a usual name for values, or else is the last one with numbers that is not the time.
std::vector<double> read_series(Lines lines, ReadContext& context, const std::string& column);

}  // namespace eonsim
