// Reads a user's table of modulation formats.
#pragma once

#include <vector>

#include "eonsim/formats/text/read_context.h"
#include "eonsim/network/modulation.h"

namespace eonsim {

// A table with a row for each format: its reach, and either the Gb/s and slices of one transponder or its spectral
// efficiency.
std::vector<Modulation> read_modulations(Lines lines, ReadContext& context);

}  // namespace eonsim
