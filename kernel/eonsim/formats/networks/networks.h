// The entry points for reading a network in any format, and for exporting one.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/networks/draft.h"
#include "eonsim/formats/networks/network_spec.h"

namespace eonsim {

// Reads decoded text in any format of docs/reference/inputs.md.
Draft read_draft(const std::string& file, std::string_view text, ReadContext& context);

// A built-in network, a file, or a folder that export_network() wrote.
Network read_network(const NetworkSpec& spec, ReadContext& context);

std::vector<std::string> built_in_networks();
bool is_built_in(const std::string& name);

// Writes links.csv, cities.csv and, if the links have spans, spans.json. They read back as the same network.
void export_network(const Network& network, const std::string& folder);

}  // namespace eonsim
