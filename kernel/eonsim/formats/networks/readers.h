// One function for each format of network, each in the file of its name.
#pragma once

#include <optional>
#include <string>

#include "eonsim/formats/networks/draft.h"
#include "eonsim/formats/text/records.h"
#include "eonsim/formats/text/tree.h"

namespace eonsim {

// Nothing if the table is not of that kind.
std::optional<Draft> read_adjacency_matrix(Records& records);
std::optional<Draft> read_edge_list(Records& records);
Draft read_cities(Lines lines, ReadContext& context);

// optical-rl-gym's list and the Wrocław matrix, which begin with their counts of nodes and links.
bool has_counts(const std::string& file, std::string_view text);
Draft read_counted(const std::string& file, std::string_view text, ReadContext& context);

Draft read_gml(const std::string& file, const Tree& root, ReadContext& context);
Draft read_graphml(const std::string& file, const Tree& root, ReadContext& context);
Draft read_node_link(const std::string& file, const Tree& root, ReadContext& context);  // Flex Net Sim's too
Draft read_sndlib(const std::string& file, const Tree& root, const char* format, ReadContext& context);
Draft read_net2plan(const std::string& file, const Tree& root, ReadContext& context);

// Null if this is not GNPy's JSON, in its plain or its YANG form.
const Tree* find_gnpy_topology(const Tree& root);
Draft read_gnpy(const std::string& file, const Tree& topology, ReadContext& context);

}  // namespace eonsim
