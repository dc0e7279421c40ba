#pragma once

#include <string>

#include "eonsim/formats/text/lines.h"
#include "eonsim/network.h"
#include "eonsim/traffic/recording.h"

namespace eonsim {

// A CSV of time, from, to and gbps; an SNDlib file with demands; or a folder of those, one for each step.
Recording read_recording(const std::string& path, const Network& network);
Recording read_recording_csv(Lines lines, const Network& network);

// Refuses a network in which a node's name would be taken for the cloud.
void check_cloud_is_free(const Network& network);

}  // namespace eonsim
