// The plain data that the kernels of the adaptive heuristic work on (adaptive_simd.h).
//
// An outlook is a route with one class of sizes. The lanes hold all first routes, and from `group_lanes` on all second
// ones, each in the order of the groups. The outlooks have such a row of whole blocks for each class, one after the
// other.
#pragma once

#include <cstdint>

#include "eonsim/requests/heuristics/watch_batch.h"

namespace eonsim {

struct LinkPrice {
  int free;
  double usual_free;
  double weight;  // of the routes that cross it
  double price;   // of a slice
};

struct AdaptiveBatch {
  static constexpr int kRoutes = 2;      // watched in each pair
  static constexpr int kClasses = 2;     // of sizes
  static constexpr int kMostRows = 127;  // that are counted at once, so that a count fits a signed byte
  static constexpr int kLowWeightBits = 15;

  WatchBatch watch;
  int group_lanes;  // the groups, rounded up to a multiple of 32
  int classes;      // in use

  // Rows of bits, with a bit for each outlook.
  Quad* starts_of_slice;   // of their windows
  const Quad* wider_than;  // for each width below the widest: the outlooks whose windows are wider
  Quad* scratch_rows;      // kMostRows and `reach` more, for one class
  // The widths through which runs of free slices grow into the windows of a class. Each is at most twice the one
  // before, the first is 1, and a 0 follows the last.
  const int* steps_of_class[kClasses];
  int widest_of_class[kClasses];

  // A row of numbers, halves or bytes, with one for each outlook (see outlooks_simd.h).
  Quad* windows;        // halves
  const float* worth;   // of a window, in its pair's supply
  const float* scale;   // from the pair's need to the weight of a window, which is below 2³⁰
  Quad* low_weight;     // halves: the weight's lower 15 bits
  Quad* high_weight;    // and its upper ones
  Quad* rough_weight;   // bytes: at most the weight shifted down by `rough_shift`
  Quad* shared_weight;  // scratch space for the same, laid out as a channel's row, on the routes that share a link with
                        // a candidate
  int rough_shift;

  // A number for each class and each group.
  float* need;
  const float* usual_need;  // what its past adds

  LinkPrice* prices;
  double mean_free;
  double mean_weight;
};

}  // namespace eonsim
