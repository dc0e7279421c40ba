// The plain data that the kernels of mscl and adaptive work on.
#pragma once

#include <cstdint>

#include "eonsim/requests/candidate_batch.h"

namespace eonsim {

// A request, and the routes that are watched (see watchlist.h).
struct WatchBatch {
  PathRows paths;
  int links;
  int words;            // of a row, and at least two
  std::uint64_t* seen;  // each link's free slices at the last request, and none at first
  const std::uint32_t* path_of_route;
  int mask_words;
  const std::uint64_t* routes_of_link;
  std::uint64_t* sharing;  // room for a mask

  std::uint32_t first_path;
  int candidates;
  const std::uint8_t* formats;  // of each candidate
  const int* widths;            // in each format
};

// Its rows have `stride` values, one for each slice.
struct MsclBatch {
  static constexpr int kLowBits = 12;

  WatchBatch watch;
  int widest;
  int stride;
  // Two rows for each link: the free slices up to this one, and from it on, itself included; at most `widest`.
  std::int32_t* runs;
  // One for each route, times its pairs: the free windows that hold the slice, and in the low bits those that start
  // there.
  std::int32_t* windows;
  int summable;  // routes, before one of those two might overflow
  const int* pairs_of_route;
  const int* routes_within;  // of each path: the pairs whose first candidate is a part of it
  const int* capacity;       // the windows in a gap of each width
  int* listed;               // room for each route
  bool is_detour;
};

// What adaptive knows of one route and one class of sizes.
struct alignas(8) Outlook {  // as long as a short row of starts, so that one offset finds both
  std::int32_t weight;       // of each window
  std::int32_t width = 1;
  std::int32_t windows;
  float worth;  // of a window, in its pair's supply
  float scale;  // from the pair's need to `weight`
};

// Of a pair, for one class of sizes.
struct Need {
  float now;
  float usual;  // what its past adds
};

struct LinkPrice {
  int free;
  double usual_free;
  double weight;  // of the routes that cross it
  double price;   // of a slice
};

struct AdaptiveBatch {
  static constexpr int kRoutes = 2;     // watched in each pair
  static constexpr int kClasses = 2;    // of sizes
  static constexpr int kLongRoute = 5;  // hops; its windows may be blocked on one link

  WatchBatch watch;
  int routes;
  int classes;  // in use
  int widest;   // of the outlooks
  Outlook* outlooks;
  std::uint64_t* starts;  // of each outlook's windows, after a word of zeros
  Need* needs;
  std::uint64_t* stale;  // a mask of routes
  int* listed;           // room for each route
  LinkPrice* prices;
  double mean_free;
  double mean_weight;
};

}  // namespace eonsim
