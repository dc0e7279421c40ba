// The plain data that the request model's vector kernels work on.
#pragma once

#include <array>
#include <cstdint>

#include "eonsim/spectrum/search_data.h"

namespace eonsim {

enum class Outcome : std::uint8_t {
  kCarried,
  kNoPath,      // no candidate that is not cut, and on which the channel fits a band
  kFullLink,    // every candidate has a link without room
  kFragmented,  // on some candidate each link has room, but not at the same slices
  kDeclined,    // a channel was free
  kPoorSignal,  // noise ruled out every candidate, or the channels that were proposed
};
inline constexpr std::array<const char*, 6> kOutcomeNames = {"carried",    "no_path",  "full_link",
                                                             "fragmented", "declined", "poor_signal"};

// Sums over the requests that count. Carried ones are what is left.
struct RequestTally {
  std::int64_t outcomes[kOutcomeNames.size()] = {};
  double asked = 0;
  double lost = 0;
  double slices = 0;  // in use, as each arrival found them
  double regenerators = 0;
  double gsnr_db = 0;  // of those carried
  double working = 0;  // slices, under protection
  double spare = 0;
};

// A request from its arrival to its departure. One that is blocked, or is still to come, has a width of zero.
struct Placement {
  std::int64_t regenerators;
  std::uint32_t path;  // in the PathSet
  std::uint16_t first;
  std::uint16_t width;
};
static_assert(sizeof(Placement) == 16);  // four to a cache line

// Requests first … first + count − 1 of a seed, with all pairs and demands alike.
struct DrawBatch {
  std::uint64_t seed;
  std::int64_t first;
  int count;
  double erlang;
  double kept;  // the share of the holding times' distribution that is used
  int nodes;
  int demands;
  double* gaps;  // before each arrival
  double* holdings;
  int* pairs;
  int* demand_of;
};

// Stays to put into the list of the first request that comes at their departure or later.
struct CalendarBatch {
  static constexpr int kLooks = 8;

  const double* times;  // of the requests, and then kLooks infinities
  int count;
  const double* departures;  // from stay 1 on
  int stays;
  int first_new;
  int* buckets;          // room for each stay,
  int* first_of_bucket;  // and for count + 3
  std::uint32_t* first_leaving;
  std::uint32_t* next_leaving;
};

// A stretch of a batch, on a network that is not large. The departures before its first request are done.
struct ServeBatch {
  Rows rows;
  int slices;       // of a whole row
  int band_slices;  // of one band of one core
  const int* cuts;  // as in Outages, or null while nothing is down
  const std::uint32_t* first_path_of_pair;
  const RowsOfPath* rows_of_path;
  const std::uint32_t* first_hop_of_path;
  const LinkId* link_of_hop;
  int formats;

  const double* sizes;  // as in Demands
  const int* widths;
  const int* transponders;
  const int* pairs;  // as in Arrivals
  const int* demand_of;
  Placement* stays;  // as in Agenda
  std::uint32_t first_new;
  const std::uint32_t* first_leaving;
  const std::uint32_t* next_leaving;
  int begin;
  int end;
};

// What serving changes, besides the spectrum's bits and the stays.
struct Served {
  RequestTally tally;
  std::int64_t used_slices;
  std::int64_t regenerators;
};

// A PathSet over a spectrum.
struct PathRows {
  Rows rows;
  int slices;
  const RowsOfPath* rows_of_path;  // null on a large network
  const std::uint32_t* first_hop_of_path;
  const LinkId* link_of_hop;
};

// A request's candidates, to be described to an agent.
struct ObservationBatch {
  static constexpr int kValues = 5;

  PathRows all;
  std::uint32_t first_path;
  int paths;
  const std::uint8_t* formats;  // of each candidate
  const int* widths;            // in each format
  float* values;                // kValues for each path, as docs/reference/python.md lists them
  std::int16_t* firsts;         // each path's first-fit, or −1
};

}  // namespace eonsim
