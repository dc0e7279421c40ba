// The fields of each kind of table. Each is defined beside its reader, and --columns knows them all from here.
#pragma once

#include <string_view>
#include <vector>

#include "eonsim/formats/text/columns.h"

namespace eonsim {

TableSpec edge_list_spec();
TableSpec cities_spec();
TableSpec modulations_spec();
TableSpec traffic_spec();
TableSpec demands_spec();
TableSpec replay_spec();
TableSpec routes_spec();
TableSpec reservations_spec();
TableSpec failures_spec();
TableSpec carriers_spec();
TableSpec series_spec();

// The key under which a choice of --columns is kept, for a FIELD or FLAG.FIELD in lower case. The field may be given
// by any of its usual headings. Empty if no table has such a field, or there is no such flag.
std::string choice_key(std::string_view written);
// All fields and flags, for a message.
std::string choice_keys_text();

}  // namespace eonsim
