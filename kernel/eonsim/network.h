// Public: a network as plain data.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace eonsim {

// A bit rate in whole Mb/s.
using Mbps = std::int32_t;

// Row r of Network::links gives directed link 2r as written, and 2r + 1 in reverse.
using LinkId = std::uint16_t;

struct Place {
  double latitude = 0;  // degrees
  double longitude = 0;
};

struct Node {
  std::string name;
  std::optional<Place> place = std::nullopt;
  double population_millions = 1;
  double gdp_billion_usd = 1;
};

struct Link {
  int from = 0;  // positions in Network::nodes
  int to = 0;
  std::int64_t metres = 0;
};

struct Network {
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::string format;                 // what its file was recognised as
  std::vector<std::string> notices;   // what the reader had to assume
  std::vector<int> link_slices = {};  // of each directed link, with 0 for a link without its own number; or empty
};

}  // namespace eonsim
