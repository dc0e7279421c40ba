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

// A loss at one point of a fibre, such as a repair.
struct LumpedLoss {
  double km = 0;  // from the fibre's start
  double db = 0;
};

// A fibre's loss at one frequency.
struct LossAtFrequency {
  double thz = 0;
  double db_km = 0;
};

// A stretch of fibre, and the amplifier after it. A span of 0 km stands for a splice or an attenuator.
struct Span {
  double km = 0;
  std::optional<double> loss_db_km = std::nullopt;  // else that of the settings
  double extra_loss_db = 0;                         // after the fibre, besides that of the settings
  double input_loss_db = 0;                         // before the fibre, so it also lowers the interference
  // If false, the next span follows without an amplifier. The last span of a link must have one.
  bool amplified = true;
  std::vector<LumpedLoss> lumped_losses = {};
  // If given, it replaces loss_db_km. Its frequencies rise. The loss is linear between them, and constant beyond them.
  std::vector<LossAtFrequency> loss_by_frequency = {};
};

// Where a slice lies. A link numbers its slices core by core, the C band before the L band, with one that is never free
// between each two of those, so that no channel leaves its core or band.
struct SlicePlace {
  int core = 0;
  int band = 0;  // 0 for C, and 1 for L
  int slice = 0;
};

struct Network {
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::string format;                 // what its file was recognised as
  std::vector<std::string> notices;   // what the reader had to assume
  std::vector<int> link_slices = {};  // of each directed link, with 0 for a link without its own number; or empty
  std::vector<std::vector<Span>> link_spans = {};  // the same, with none for a link without its own
};

}  // namespace eonsim
