// Reads traffic from a table, in whichever layout it has.
#pragma once

#include "eonsim/formats/tables/recording_builder.h"

namespace eonsim {

// Reads a table of traffic with a row for each flow, a matrix, or a table with a column for each pair.
// One without times of its own is the traffic at step `step`, and at those after it if it holds several.
void read_traffic_table(Lines lines, ReadContext& context, RecordingBuilder& builder, std::string_view flag,
                        std::int64_t& step);

}  // namespace eonsim
