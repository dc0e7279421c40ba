// The entry points for reading recorded traffic, from a file, a folder or matrices in memory.
#pragma once

#include <string>

#include "eonsim/formats/tables/recording.h"
#include "eonsim/formats/text/read_context.h"
#include "eonsim/network.h"

namespace eonsim {

// A table of traffic; an SNDlib file with demands; or a folder of either, one for each step. `flag` names the path.
Recording read_recording(const std::string& path, const Network& network, ReadContext& context,
                         std::string_view flag = "traffic");
Recording read_recording_table(Lines lines, const Network& network, ReadContext& context,
                               std::string_view flag = "traffic");

}  // namespace eonsim
