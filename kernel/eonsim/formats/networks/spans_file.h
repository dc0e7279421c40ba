// The file spans.json of an exported network. It has an entry for each row of links.csv, with its spans both ways.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "eonsim/network.h"

namespace eonsim {

// The network must have spans of its own.
std::string spans_file_text(const Network& network);

// Returns Network::link_spans. It refuses a file whose links have other ends or lengths than the network's.
std::vector<std::vector<Span>> read_spans_file(const std::string& file, std::string_view text, const Network& network);

}  // namespace eonsim
