// Reads the channels of --channels, each with its frequency, symbol rate and power.
#pragma once

#include <vector>

#include "eonsim/formats/text/read_context.h"
#include "eonsim/scenario.h"

namespace eonsim {

// A table of freq_thz, baud_gbd and power_dbm, in its own order. Channels that overlap are refused.
std::vector<Carrier> read_carriers(Lines lines, ReadContext& context);

// The same checks for channels that come from code. `name` gives the words for one, from its position.
void check_carriers(const std::vector<Carrier>& carriers, const std::function<std::string(std::size_t)>& name);

}  // namespace eonsim
